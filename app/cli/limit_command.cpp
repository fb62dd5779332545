// limit: the depths at which stability ends, for a range of speeds.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/json.h"
#include "app/cli/stability_options.h"
#include "core/base/error.h"
#include "core/base/units.h"
#include "core/process/engagement.h"
#include "core/wording/stability.h"

#include <fmt/format.h>

#include <algorithm>

namespace chatter {
namespace {

constexpr double usualMaxDepthMm = 50.0;

struct Table {
    std::vector<std::string_view> columns;
    std::vector<std::vector<std::optional<double>>> rows;
};

std::optional<double> inMm(std::optional<double> depth) {
    return depth ? std::optional(*depth / millimetre) : std::nullopt;
}

Table bandTable(const GridAxis& speeds, const std::vector<std::vector<StableBand>>& bands) {
    Table table{.columns = {"rpm", "lower_mm", "lower_hz", "upper_mm", "upper_hz"}};
    for (std::size_t index = 0; index < speeds.count; ++index) {
        for (const StableBand& band : bands[index]) {
            table.rows.push_back(
                {speeds.at(index), inMm(band.lower), band.lowerHz, inMm(band.upper), band.upperHz});
        }
    }
    return table;
}

Table limitTable(const GridAxis& speeds, const std::vector<std::vector<StableBand>>& bands, bool ofWidth) {
    Table table{.columns = {"rpm", ofWidth ? "width_mm" : "limit_mm", "chatter_hz"}};
    for (std::size_t index = 0; index < speeds.count; ++index) {
        const StableBand first = bands[index].empty() ? StableBand{.upper = 0.0} : bands[index].front();
        table.rows.push_back({speeds.at(index), inMm(first.upper), first.upperHz});
    }
    return table;
}

/// The row of such a speed holds a depth that is known to be stable, and no frequency.
void warnOfUndecided(const GridAxis& speeds, const std::vector<std::vector<StableBand>>& bands) {
    for (std::size_t index = 0; index < speeds.count; ++index) {
        if (!bands[index].empty() && bands[index].front().undecidedAbove) {
            printWarning(fmt::format("at {:g} rpm the solver does not converge above {:g} mm, so that row "
                                     "holds this depth and not the limit; try another --solver",
                                     speeds.at(index),
                                     bands[index].front().upper.value_or(0.0) / millimetre));
        }
    }
}

void printCsv(const Table& table) {
    printLine(fmt::format("{}", fmt::join(table.columns, ",")));
    for (const auto& row : table.rows) {
        std::vector<std::string> cells(row.size());
        std::ranges::transform(row, cells.begin(), [](std::optional<double> value) {
            return value ? fmt::format("{:.9g}", *value) : std::string();
        });
        printLine(fmt::format("{}", fmt::join(cells, ",")));
    }
}

void printJson(const Table& table, const Setup& setup) {
    std::vector<Json> rows;
    for (const auto& row : table.rows) {
        Json::Members members;
        for (std::size_t column = 0; column < row.size(); ++column) {
            members.emplace_back(table.columns[column], row[column]);
        }
        rows.push_back(Json::object(members));
    }
    printLine(Json::object({{"rows", rows}, {"assumptions", assumptionsOf(setup)}}).text());
}

int runLimit(const Arguments& arguments) {
    const GridAxis speeds = speedsOf(arguments);
    const double maxDepthMm =
        arguments.has("--max-depth") ? positiveNumber(arguments, "--max-depth") : usualMaxDepthMm;
    const bool ofWidth = arguments.has("--at-depth");
    if (ofWidth && arguments.has("--max-depth")) {
        throw UsageError("--at-depth searches every width up to a slot; leave out --max-depth");
    }
    const Setup setup = setupOf(arguments);
    const std::unique_ptr<Model> model = modelOf(setup, arguments);
    const auto bands =
        solveBands(*model, speeds, ofWidth ? model->traits().deepest : maxDepthMm * millimetre).value();
    const bool banded = model->traits().banded;
    const auto without = std::ranges::count_if(bands, [](const auto& found) { return found.empty(); });
    if (banded && without > 0) {
        printWarning(fmt::format("no row for {} of {} speeds, at which no depth up to {:g} mm is stable",
                                 without, speeds.count, maxDepthMm));
    }
    if (const double meeting = banded || ofWidth ? INFINITY : cutterOf(setup).meetingHeight();
        meeting < maxDepthMm * millimetre) {
        printWarning(fmt::format(
            "with these helices two edges meet {:.4g} mm above the tip, so no deeper cut was searched",
            meeting / millimetre));
    }
    warnOfUndecided(speeds, bands);
    const Table table = banded ? bandTable(speeds, bands) : limitTable(speeds, bands, ofWidth);
    if (arguments.has("--json")) {
        printJson(table, setup);
    } else {
        printCsv(table);
        if (assumesStraightTeeth(setup)) {
            printWarning(english(say::straightTeethAssumed()) +
                         "; give the cutter's helix_deg, or 0 if it has none");
        }
    }
    return exitDone;
}

} // namespace

Command limitCommand() {
    return {
        "limit", "List the depths at which stability ends, as CSV",
        stabilityOptions(
            {{"--rpm", "A:B:N", "N spindle speeds from A to B", true},
             {"--max-depth", "MM", fmt::format("How deep to search; the default is {:g}", usualMaxDepthMm)},
             {"--at-depth", "MM", "List the smallest unstable radial depth at this axial depth instead"}}),
        runLimit};
}

} // namespace chatter
