// Reads and writes the CSV list of labelled cuts.
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/calibrate/score.h"
#include "core/formats/csv_cell.h"
#include "core/formats/output_file.h"
#include "core/formats/text/named_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

namespace fs = std::filesystem;

/// The first word for each label is the one written.
constexpr std::pair<std::string_view, Outcome> labelWords[] = {
    {"stable", Outcome::Stable}, {"chatter", Outcome::Chatter},  {"air", Outcome::Air},
    {"none", Outcome::Stable},   {"unstable", Outcome::Chatter}, {"no-cut", Outcome::Air}};

std::optional<Outcome> labelIn(const TableRow& row) {
    for (const auto& [word, label] : labelWords) {
        if (lowerCase(row.text("label")) == word) {
            return label;
        }
    }
    return std::nullopt;
}

TableForm listForm() {
    return {.contents = "labelled cuts",
            .needed = {"file", "label"},
            .optional = {"rpm", "teeth", "channels", "from_s", "to_s", "rate_hz", "feed_mm_per_min",
                         "depth_mm", "channel_group", "column_uses"},
            .otherNames = {{"speed_rpm", "rpm"}, {"channel", "channels"}, {"feed_mm_min", "feed_mm_per_min"}},
            .textColumns = {"file", "channels", "channel_group", "column_uses"},
            .holdsItem = [](const TableRow& row) { return labelIn(row).has_value(); }};
}

std::string fileNameIn(const TableRow& row) {
    return std::string(withoutFormulaGuard(row.text("file")));
}

std::optional<double> positiveIn(const TableRow& row, std::string_view column, double toSi = 1.0) {
    return row.given(column) ? std::optional(row.positive(column) * toSi) : std::nullopt;
}

CutConditions conditionsIn(const TableRow& row) {
    const std::optional<double> speedRpm = positiveIn(row, "rpm");
    if (speedRpm && (*speedRpm < minSpeedRpm || *speedRpm > maxSpeedRpm)) {
        row.refuse(fmt::format("rpm must be from {} to {}, not {:g}", minSpeedRpm, maxSpeedRpm, *speedRpm));
    }
    const std::optional<double> teeth = positiveIn(row, "teeth");
    if (teeth && (*teeth != std::floor(*teeth) || *teeth > maxTeeth)) {
        row.refuse(fmt::format("teeth must be a whole number up to {}, not {:g}", maxTeeth, *teeth));
    }
    return {speedRpm, teeth ? std::optional(static_cast<int>(*teeth)) : std::nullopt};
}

LabelledCut cutIn(const TableRow& row, const fs::path& list) {
    const std::optional<Outcome> label = labelIn(row);
    if (!label) {
        row.refuse(
            fmt::format("label must be chatter, stable, none or air, not {}", shown(row.text("label"))));
    }
    LabelledCut cut{
        .file = row.file("file", list),
        .observed = {.name = fileNameIn(row),
                     .outcome = *label,
                     .from = row.given("from_s") ? std::optional(row.number("from_s")) : std::nullopt,
                     .to = positiveIn(row, "to_s")},
        .line = row.line()};
    const CutConditions conditions = conditionsIn(row);
    cut.observed.speedRpm = conditions.speedRpm;
    cut.observed.teeth = conditions.teeth;
    cut.rateHz = positiveIn(row, "rate_hz");
    cut.observed.feed = positiveIn(row, "feed_mm_per_min", mmPerMinute);
    if (cut.observed.from &&
        (*cut.observed.from < 0.0 || (cut.observed.to && *cut.observed.from >= *cut.observed.to))) {
        row.refuse(fmt::format("from_s must be 0 or more, and less than to_s, not {:g}", *cut.observed.from));
    }
    if (row.given("depth_mm")) {
        // Air cutting has none.
        cut.observed.depth = (row.number("depth_mm") == 0.0 ? 0.0 : row.positive("depth_mm")) * millimetre;
    }
    if (row.given("channels")) {
        const std::string channels(withoutFormulaGuard(row.text("channels")));
        for (const std::string_view channel :
             split(channels, channels.find(',') == std::string::npos ? ';' : ',')) {
            cut.channels.emplace_back(trimmed(channel));
        }
    }
    if (row.given("channel_group")) {
        cut.group = withoutFormulaGuard(row.text("channel_group"));
    }
    try {
        cut.columns = row.given("column_uses") ? parseColumnPlan(row.text("column_uses")) : ColumnPlan();
    } catch (const UsageError& fault) {
        row.refuse(fault.what());
    }
    return cut;
}

/// People write 0 for a cut that has none.
std::optional<double> toneIn(const TableRow& row) {
    return row.given("chatter_hz") && row.number("chatter_hz") == 0.0 ? std::nullopt
                                                                      : positiveIn(row, "chatter_hz");
}

std::string numberCell(std::optional<double> value, double toSi = 1.0) {
    return value ? fmt::format("{:.12g}", *value / toSi) : "";
}

std::string rowOf(const LabelledCut& cut, const fs::path& folder) {
    std::string channels;
    for (const std::string& channel : cut.channels) {
        channels += (channels.empty() ? "" : ",") + channel;
    }
    std::error_code failure;
    const fs::path relative = fs::proximate(fs::absolute(cut.file), folder, failure);
    const auto* word =
        std::ranges::find(labelWords, cut.observed.outcome, &std::pair<std::string_view, Outcome>::second);
    return fmt::format("{},{},{},{},{},{},{},{},{},{},{}",
                       csvCell((failure ? fs::absolute(cut.file) : relative).generic_string()),
                       numberCell(cut.observed.speedRpm), numberCell(cut.observed.teeth), csvCell(channels),
                       word->first, numberCell(cut.observed.from), numberCell(cut.observed.to),
                       numberCell(cut.rateHz), numberCell(cut.observed.feed, mmPerMinute),
                       numberCell(cut.observed.depth, millimetre), csvCell(cut.group.value_or("")));
}

} // namespace

std::vector<LabelledCut> loadCutList(const fs::path& list) {
    const TableForm form = listForm();
    std::vector<LabelledCut> cuts;
    readTableRows(tableLines(list, form), form, [&](const TableRow& row) {
        cuts.push_back(cutIn(row, list));
        if (std::error_code absent; !fs::exists(cuts.back().file, absent)) {
            row.refuse(fmt::format("there is no file {}; name files relative to the list",
                                   cuts.back().file.string()));
        }
    });
    return cuts;
}

std::vector<LabelledCut> loadScoreList(const fs::path& list) {
    TableForm form = listForm();
    form.optional.emplace_back("chatter_hz");
    std::vector<LabelledCut> cuts;
    readTableRows(tableLines(list, form), form, [&](const TableRow& row) {
        cuts.push_back(cutIn(row, list));
        cuts.back().observed.chatterHz = toneIn(row);
    });
    return cuts;
}

void saveCutList(std::span<const LabelledCut> cuts, const fs::path& list) {
    OutputFile output(list);
    const bool anyDescribed =
        std::ranges::any_of(cuts, [](const LabelledCut& cut) { return !cut.columns.empty(); });
    output.write(fmt::format(
        "file,rpm,teeth,channels,label,from_s,to_s,rate_hz,feed_mm_per_min,depth_mm,channel_group{}\n",
        anyDescribed ? ",column_uses" : ""));
    for (const LabelledCut& cut : cuts) {
        output.write(rowOf(cut, fs::absolute(list).parent_path()) +
                     (anyDescribed ? ',' + csvCell(columnPlanText(cut.columns)) : "") + '\n');
    }
    output.commit();
}

} // namespace chatter
