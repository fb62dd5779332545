// best: the cuts that remove the most without chatter, as numbers to program.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/in_unit.h"
#include "app/cli/json.h"
#include "app/cli/stability_options.h"
#include "core/base/error.h"
#include "core/process/values.h"
#include "core/stability/planning/cut_plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace chatter {
namespace {

/// In the order of BestCut::Limit.
constexpr std::array<std::string_view, 7> limitWords{"chatter",    "power",  "torque", "flute_length",
                                                     "wall_error", "bursts", "search"};

struct ListedCut {
    double speedRpm = 0.0;
    std::optional<double> depthMm;
    std::optional<double> widthMm;
    std::optional<double> feed;
    std::optional<double> cuttingSpeed;
    std::optional<double> removal;
    std::string_view limitedBy;
};

ListedCut listed(const Setup& setup, const BestCut& best) {
    const ProgrammedCut cut = programmedCut(setup, best.point);
    return {roundedToDigits(cut.speedRpm, 9),
            inUnit(best.point.depth, millimetre),
            inUnit(cut.width, millimetre),
            inUnit(cut.feed, mmPerMinute),
            inUnit(cut.cuttingSpeed, 1.0 / secondsPerMinute),
            inUnit(best.load.removalRate, cubicCmAMinute),
            limitWords.at(static_cast<std::size_t>(best.limitedBy))};
}

void printCuts(const std::vector<ListedCut>& cuts) {
    const auto cell = [](std::optional<double> value) {
        return value ? fmt::format("{:g}", *value >= 100.0 ? std::round(*value) : roundedToDigits(*value, 3))
                     : "-";
    };
    constexpr std::string_view row = "{:>8} {:>12} {:>9} {:>9} {:>12} {:>16}  {}";
    printLine(fmt::format(row, "rpm", "feed mm/min", "depth mm", "width mm", "speed m/min", "removal cm3/min",
                          "limited by"));
    for (const ListedCut& cut : cuts) {
        printLine(fmt::format(row, cut.speedRpm, cell(cut.feed), cell(cut.depthMm), cell(cut.widthMm),
                              cell(cut.cuttingSpeed), cell(cut.removal), cut.limitedBy));
    }
}

int runBest(const Arguments& arguments) {
    const double margin = arguments.number("--margin").value_or(defaultSafetyMargin / percent) * percent;
    if (margin < 0.0 || margin > widestSafetyMargin) {
        throw UsageError(fmt::format("--margin takes 0 to {:g} percent", widestSafetyMargin / percent));
    }
    const std::optional<Interval> wanted =
        arguments.has("--rpm") ? std::optional(speedRangeOf(arguments)) : std::nullopt;
    const Setup setup = setupOf(arguments);
    const BestCutPlan plan =
        planCuts(setup, surveyLimits(*makeModel(setup, solverOf(arguments)), setup, wanted).value(), margin);
    std::vector<ListedCut> cuts;
    std::vector<Json> rows;
    for (const BestCut& best : plan.cuts) {
        const ListedCut& cut = cuts.emplace_back(listed(setup, best));
        rows.push_back(Json::object({{"rpm", cut.speedRpm},
                                     {"depth_mm", cut.depthMm},
                                     {"width_mm", cut.widthMm},
                                     {"feed_mm_per_min", cut.feed},
                                     {"cutting_speed_m_per_min", cut.cuttingSpeed},
                                     {"removal_cm3_per_min", cut.removal},
                                     {"limited_by", cut.limitedBy}}));
    }
    std::vector<std::string> warnings;
    if (cuts.empty()) {
        warnings.push_back("No cut keeps this margin within the limits. " + english(plan.searched));
    }
    for (const Message& doubt : plan.doubts) {
        warnings.push_back(english(doubt));
    }
    std::ranges::for_each(warnings, printWarning);
    if (arguments.has("--json")) {
        printLine(Json::object({{"cuts", rows},
                                {"margin_percent", inUnit(margin, percent)},
                                {"warnings", warnings},
                                {"assumptions", assumptionsOf(setup)}})
                      .text());
    } else if (!cuts.empty()) {
        printCuts(cuts);
        printLine(fmt::format("{} The depths keep {:g} % below chatter{}.", english(plan.searched),
                              margin / percent, assumptionsText(setup)));
    }
    return exitDone;
}

} // namespace

Command bestCommand() {
    return {"best", "List the cuts that remove the most without chatter",
            stabilityOptions(
                {{"--rpm", "A:B", "Search the speeds from A to B, as far as machine and material allow"},
                 {"--margin", "PERCENT",
                  fmt::format("How far the depths keep below chatter; the default is {:g}",
                              defaultSafetyMargin / percent)}}),
            runBest};
}

} // namespace chatter
