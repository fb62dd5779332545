#include "app/cli/analysis_options.h"

#include "app/cli/stability_options.h"
#include "core/advise/chart_adviser.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/setup/setup_file.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {

std::vector<Option> withAnalysisOptions(std::vector<Option> options) {
    std::string methods = fmt::format("Detector; the default is {}", detectorMethods().front().name);
    for (const DetectorMethod& method : detectorMethods()) {
        methods += fmt::format("\n  {}: {}", method.name, method.summary);
    }
    options.insert(options.end(),
                   {
                       {"--rpm", "N", "Spindle speed as set on the machine"},
                       {"--teeth", "N", "Teeth of the cutter; 1 for turning and grinding"},
                       {"--method", "M", methods},
                       {"--channels", "A,B", "Channels by name, or by number from 1; the default is all"},
                       {"--min-rpm", "N", "Lowest speed to advise; the default is half the present speed"},
                       {"--max-rpm", "N", "Highest speed to advise; the default is twice the present speed"},
                       {"--setup", "F", "A setup file or example, whose chart ranks the advice"},
                       {"--depth", "MM", "Depth of cut on that chart; for grits, the width"},
                       {"--features", "F.csv", "Write the detector's values, one row for each window"},
                   });
    return options;
}

AnalysisSettings analysisSettings(const Arguments& arguments) {
    AnalysisSettings settings{
        .conditions = {.speedRpm = arguments.number("--rpm"), .teeth = arguments.wholeNumber("--teeth")},
        .limits = {.minRpm = arguments.number("--min-rpm"), .maxRpm = arguments.number("--max-rpm")}};
    settings.method = detectorMethod(arguments.text("--method").value_or(settings.method)).name;
    if (const std::optional<std::string> channels = arguments.text("--channels")) {
        for (const std::string_view channel : split(*channels, ',')) {
            settings.channels.emplace_back(channel);
        }
    }
    if (arguments.has("--depth")) {
        settings.guidance.depth = positiveNumber(arguments, "--depth") * millimetre;
    }
    if (const std::optional<std::string> setup = arguments.text("--setup")) {
        settings.guidance.adviser = makeChartAdviser(loadSetup(*setup));
    } else if (settings.guidance.depth) {
        throw UsageError("--depth is a depth on a setup's chart; give --setup too");
    }
    return settings;
}

Json::Members adviceMembers(const Advice& advice) {
    std::vector<std::optional<double>> safeMm(advice.speedsRpm.size());
    std::ranges::transform(advice.safeDepths, safeMm.begin(),
                           [](double depth) { return depth / millimetre; });
    return {{"speeds_rpm", advice.speedsRpm},
            {"safe_depths_mm", safeMm},
            {"advised_depth_mm", advice.depth ? Json(*advice.depth / millimetre) : Json()},
            {"advice_note", Json::textOrNull(advice.note)},
            {"setup_note", Json::textOrNull(advice.setupNote)}};
}

Json::Members summaryMembers(const AnalysisSummary& summary) {
    std::vector<Json> episodes;
    for (const Episode& episode : summary.episodes) {
        episodes.push_back(Json::object({{"start_s", episode.start},
                                         {"alarm_s", episode.alarm},
                                         {"end_s", episode.end},
                                         {"chatter_hz", episode.chatterHz}}));
    }
    Json::Members members{{"verdict", stateName(summary.verdict)},
                          {"reason", Json::textOrNull(summary.reason)},
                          {"rpm", summary.speedRpm},
                          {"chatter_hz", summary.chatterHz}};
    std::ranges::move(adviceMembers(summary.advice.value_or(Advice{})), std::back_inserter(members));
    members.insert(
        members.end(),
        {{"episodes", episodes}, {"samples", summary.samples}, {"lost_samples", summary.lostSamples}});
    return members;
}

} // namespace chatter
