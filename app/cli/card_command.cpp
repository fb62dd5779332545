// card: the setter's card of a setup and its cuts.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/headless.h"
#include "app/cli/in_unit.h"
#include "app/cli/json.h"
#include "app/cli/stability_options.h"
#include "app/report/card.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/output_file.h"
#include "core/process/engagement.h"
#include "core/setup_file/setup_notes.h"
#include "core/setup_file/test_cuts_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace chatter {
namespace {

/// Whether the option is the second of its two words. Nothing if it is not given.
std::optional<bool> isSecondWord(const Arguments& arguments, std::string_view name, std::string_view first,
                                 std::string_view second) {
    const std::optional<std::string> word = arguments.text(name);
    if (word && lowerCase(*word) != first && lowerCase(*word) != second) {
        throw UsageError(fmt::format("{} takes {} or {}, not \"{}\"", name, first, second, *word));
    }
    return word ? std::optional(lowerCase(*word) == second) : std::nullopt;
}

Json sheetRowJson(const SheetRow& row) {
    constexpr std::array<std::string_view, 4> purposes{"slotting", "roughing", "finishing", "best"};
    const SheetCut cut = row.cut.value_or(SheetCut());
    const auto ifSafe = [&](double value) { return row.cut ? std::optional(value) : std::nullopt; };
    const bool lathe = row.cut && engagementOf(cut.setup).contact == ContactKind::Continuous;
    return Json::object({{"purpose", purposes.at(static_cast<std::size_t>(row.purpose))},
                         {"safe", row.cut.has_value()},
                         {"rpm", inUnit(ifSafe(cut.point.speedRpm))},
                         {"feed_mm_per_min", inUnit(cut.feed, mmPerMinute)},
                         {"depth_mm", inUnit(ifSafe(cut.depth), millimetre)},
                         {"width_mm", inUnit(cut.width, millimetre)},
                         {"feed_mm_per_tooth", inUnit(lathe ? std::nullopt : cut.chip, millimetre)},
                         {"feed_mm_per_rev", inUnit(lathe ? cut.chip : std::nullopt, millimetre)},
                         {"cutting_speed_m_per_min", inUnit(cut.cuttingSpeed, 1.0 / secondsPerMinute)},
                         {"removal_cm3_per_min", inUnit(cut.load.removalRate, cubicCmAMinute)},
                         {"p_stable", inUnit(ifSafe(cut.chance), 1.0, 4)}});
}

Json cardJson(const CardContents& card, const std::string& file, const std::vector<std::string>& warnings) {
    std::vector<Json> rows;
    std::ranges::transform(card.sheet.rows, std::back_inserter(rows), sheetRowJson);
    std::vector<Json> avoided;
    for (const auto& [speeds, chatteredAt] : card.sheet.avoided) {
        avoided.push_back(Json::object({{"from_rpm", inUnit(speeds.low)},
                                        {"to_rpm", inUnit(speeds.high)},
                                        {"chattered_at_mm", inUnit(chatteredAt, millimetre)}}));
    }
    return Json::object({{"file", file},
                         {"cuts", rows},
                         {"avoid", card.sheet.tellsSpeedsApart ? Json(avoided) : Json()},
                         {"cuts_stable", card.counts.stable},
                         {"cuts_chattering", card.counts.chattering},
                         {"real", unrealText(card).isEmpty()},
                         {"warnings", warnings}});
}

int runCard(const Arguments& arguments) {
    const std::string path = arguments.text("--out").value();
    if (!lowerCase(path).ends_with(".pdf")) {
        throw UsageError("--out " + path + ": end the name with .pdf");
    }
    for (const std::string_view input : {"SETUP", "--cuts"}) {
        refuseToOverwrite("--out", path, arguments.text(input).value_or(""));
    }
    const bool inches = isSecondWord(arguments, "--units", "mm", "inch").value_or(false);
    const bool letter =
        isSecondWord(arguments, "--paper", "a4", "letter").value_or(usualPaper(inches) == QPageSize::Letter);
    ProposalRange range{.lengthUnit = inches ? inch : millimetre};
    if (arguments.has("--rpm")) {
        range.speedsRpm = speedRangeOf(arguments);
    }
    NotedSetup loaded = loadNotedSetup(arguments.text("SETUP").value());
    if (const std::optional<std::string> file = arguments.text("--cuts")) {
        loaded.notes.cuts = loadTestCuts(*file, TableRows::Any);
    }
    OutputFile out(path);

    const Belief belief(loaded.setup, std::move(loaded.notes.cuts));
    const Proposal proposal = propose(belief, range);
    if (!proposal.best) {
        throw UsageError(proposal.doubts.front());
    }
    const auto named = [&](std::string_view option) { return arguments.text(option).value_or(""); };
    const CardNames names{named("--tool"), named("--machine"), named("--material"), named("--job")};
    const CardContents card = gatherCard(belief, proposal, names, inches).value();
    out.write(drawHeadless([&] { return drawCard(card, letter ? QPageSize::Letter : QPageSize::A4); }));
    out.commit();

    std::vector<std::string> warnings;
    if (const QString unreal = unrealText(card); !unreal.isEmpty()) {
        warnings.push_back(unreal.toStdString());
    }
    std::ranges::transform(card.sheet.doubts, std::back_inserter(warnings), english);
    std::ranges::for_each(warnings, printWarning);
    printLine(arguments.has("--json") ? cardJson(card, path, warnings).text() : path + ": written");
    return exitDone;
}

} // namespace

Command cardCommand() {
    return {
        "card",
        "Write the setter's card: one page with the cuts to program",
        {setupOption(),
         {"--out", "F.pdf", "The card to write", true},
         {"--cuts", "F.csv", "The cuts and how they went, in place of the setup's own; it may have no rows"},
         {"--units", "mm|inch", "Of the card, whose numbers are round in them. JSON stays in mm"},
         {"--paper", "a4|letter", "The default is A4, or Letter for inches"},
         {"--rpm", "A:B", "Use speeds from A to B, as far as machine and material allow"},
         {"--tool", "NAME", "The card's title, in place of the setup's name"},
         {"--machine", "NAME", "What the card calls the machine"},
         {"--material", "NAME", "What the card calls the material; it changes no number"},
         {"--job", "NAME", "The job that the card is for"}},
        runCard};
}

} // namespace chatter
