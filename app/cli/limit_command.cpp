// limit: the depths at which stability ends, for a range of speeds.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/json.h"
#include "app/cli/stability_options.h"
#include "app/report/chart_tables.h"
#include "core/base/error.h"
#include "core/base/units.h"
#include "core/process/engagement.h"
#include "core/setup_file/setup_file.h"
#include "core/wording/stability.h"

#include <fmt/format.h>

#include <algorithm>

namespace chatter {
namespace {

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

void printJson(const LimitTable& table, const Setup& setup) {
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
    const LimitTable table = limitTableOf(speeds, bands, banded, ofWidth);
    if (arguments.has("--json")) {
        printJson(table, setup);
    } else {
        const std::string text = csvOf(table);
        printLine(std::string_view(text).substr(0, text.size() - 1));
        if (borrowsExampleModes(setup)) {
            printWarning("some modes of this setup are an example's; tap the tool, or type its modes");
        }
        warnOfPrediction(setup);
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
