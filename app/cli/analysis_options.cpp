#include "app/cli/analysis_options.h"

#include "app/cli/features_file.h"
#include "app/cli/in_unit.h"
#include "app/cli/method_options.h"
#include "app/cli/stability_options.h"
#include "core/advise/learning_adviser.h"
#include "core/analysis/choices.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/setup_file/setup_file.h"
#include "core/setup_file/setup_notes.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

Json::Members methodMembers(const AnalysisSummary& summary, std::string_view name) {
    const DetectorMethod& method = detectorMethod(name);
    std::vector<Json> episodes;
    for (const Episode& episode : summary.episodes) {
        episodes.push_back(Json::object({{"start_s", episode.start},
                                         {"alarm_s", episode.alarm},
                                         {"end_s", episode.end},
                                         {"chatter_hz", episode.chatterHz}}));
    }
    Json::Members members{{"method", method.name},
                          {"verdict", stateName(summary.verdict)},
                          {"reason", Json::messageOrNull(summary.reason)},
                          {"reason_code", Json::textOrNull(summary.reasonCode)},
                          {"rpm", summary.speedRpm},
                          {"chatter_hz", summary.chatterHz}};
    std::ranges::move(misfitMembers(summary.misfit), std::back_inserter(members));
    std::ranges::move(adviceMembers(summary.advice.value_or(Advice{})), std::back_inserter(members));
    for (std::size_t index = 0; index < method.findings.size(); ++index) {
        members.emplace_back(method.findings[index],
                             index < summary.findings.size() ? summary.findings[index] : std::nullopt);
    }
    members.insert(members.end(), {{"episodes", episodes},
                                   {"ignored_channels", summary.ignoredChannels},
                                   {"samples", summary.samples},
                                   {"lost_samples", summary.lostSamples}});
    return members;
}

Json programJson(const ProgramValues& values) {
    return Json::object({{"rpm", values.speedRpm},
                         {"feed_mm_per_min", inUnit(values.feed, mmPerMinute)},
                         {"feed_mm_per_edge", inUnit(values.feedPerEdge, millimetre)},
                         {"cutting_speed_m_per_min", inUnit(values.cuttingSpeed, 1.0 / secondsPerMinute)}});
}

Json overridesJson(const OverrideSteps& steps) {
    return Json::object({{"spindle_percent", inUnit(steps.spindle, percent)},
                         {"feed_percent", inUnit(steps.feed, percent)},
                         {"rpm", inUnit(steps.speedRpm)},
                         {"p_stable", steps.chance}});
}

std::vector<DetectorChoice> choicesFor(const Arguments& arguments, const StoredSettings& stored) {
    if (!stored.areOfSession()) {
        return chosenMethods(arguments);
    }
    const std::vector<DetectorChoice> recorded = allChoices(stored.steps().front().settings);
    Arguments completed = arguments;
    if (!arguments.has("--method")) {
        std::string names;
        for (const DetectorChoice& choice : recorded) {
            names += (names.empty() ? "" : ",") + choice.method;
        }
        completed.add("--method", {names});
    }
    std::vector<DetectorChoice> choices = chosenMethods(completed);
    for (DetectorChoice& choice : choices) {
        const auto same = std::ranges::find(recorded, choice.method, &DetectorChoice::method);
        if (choice.channels.empty() && same != recorded.end()) {
            choice.channels = same->channels;
        }
    }
    return choices;
}

} // namespace

std::vector<double> listedSpeeds(const Arguments& arguments) {
    std::vector<double> speedsRpm;
    if (const std::optional<std::string> list = arguments.text("--speeds")) {
        for (const std::string_view word : split(*list, ',')) {
            const std::optional<double> speedRpm = parseNumber(word);
            if (!speedRpm || *speedRpm < minSpeedRpm || *speedRpm > maxSpeedRpm) {
                throw UsageError(
                    fmt::format("--speeds takes speeds from {} to {} rpm, parted by commas, such "
                                "as 325,550,770; \"{}\" is not one",
                                minSpeedRpm, maxSpeedRpm, word));
            }
            speedsRpm.push_back(*speedRpm);
        }
    }
    return speedsRpm;
}

std::vector<Option> withAnalysisOptions(std::vector<Option> options) {
    const std::string methods =
        fmt::format("Detectors, of which the first gives the verdict; the default is {}{}",
                    detectorMethods().front().name, methodsHelp());
    options.insert(options.end(), {
                                      {"--rpm", "N", "Spindle speed as set on the machine"},
                                      {"--teeth", "N", "Teeth of the cutter; 1 for turning and grinding"},
                                      {"--cutting", "", "The signal starts in the cut, not in air"},
                                      {"--method", "M,M", methods},
                                  });
    std::ranges::move(tuningOptions(), std::back_inserter(options));
    options.insert(options.end(),
                   {
                       {"--min-rpm", "N", "Lowest speed to advise; the default is half the present speed"},
                       {"--max-rpm", "N", "Highest speed to advise; the default is twice the present speed"},
                       {"--speeds", "A,B,C", "The only speeds that the machine has, such as its gears"},
                       {"--setup", "F", "A setup file or example, whose chart ranks the advice"},
                       {"--depth", "MM", "Depth of cut on that chart; for grits, the width"},
                       {"--features", "F.csv", "Write the detector's values, one row for each window"},
                   });
    std::ranges::move(toolOptions(), std::back_inserter(options));
    return options;
}

AnalysisSettings analysisSettings(const Arguments& arguments, const std::optional<ToolRequest>& request,
                                  const StoredSettings& stored) {
    AnalysisSettings settings{.conditions = {.speedRpm = arguments.number("--rpm"),
                                             .teeth = arguments.wholeNumber("--teeth", maxTeeth),
                                             .cutting = arguments.has("--cutting")},
                              .limits = {.minRpm = arguments.number("--min-rpm"),
                                         .maxRpm = arguments.number("--max-rpm"),
                                         .speedsRpm = listedSpeeds(arguments)}};
    const std::vector<DetectorChoice> choices = choicesFor(arguments, stored);
    setChoices(settings, choices);
    settings.profile = chosenProfile(arguments, choices);
    if (const std::optional<std::string> features = arguments.text("--features")) {
        for (const std::string_view input : {"--profile", "--setup"}) {
            refuseToOverwrite("--features", *features, arguments.text(input).value_or(""));
        }
    }
    if (arguments.has("--depth")) {
        settings.guidance.depth = positiveNumber(arguments, "--depth") * millimetre;
    }
    if (request) {
        if (const std::optional<std::string> features = arguments.text("--features")) {
            refuseToOverwrite("--features", *features, request->shop);
        }
        if (request->tool) {
            settings.guidance.adviser = makeAdviser(*request->tool->setup, request->tool->cuts());
        }
    } else if (const std::optional<std::string> name = arguments.text("--setup")) {
        NotedSetup loaded = loadNotedSetup(*name);
        settings.guidance.adviser = makeAdviser(loaded.setup, std::move(loaded.notes.cuts));
    } else if (settings.guidance.depth && std::ranges::none_of(stored.steps(), [](const SettingsStep& step) {
                   return step.setup != nullptr;
               })) {
        throw UsageError("--depth is a depth on a setup's chart; give --setup too, or --tool");
    }
    return settings;
}

std::shared_ptr<const Setup> givenSetup(const Arguments& arguments,
                                        const std::optional<ToolRequest>& request) {
    if (request) {
        return request->tool ? request->tool->setup : nullptr;
    }
    const std::optional<std::string> name = arguments.text("--setup");
    if (!name) {
        return nullptr;
    }
    auto setup = std::make_shared<const Setup>(loadSetup(*name));
    warnOfPrediction(*setup);
    return setup;
}

Json::Members adviceMembers(const Advice& advice) {
    std::vector<std::optional<double>> safeMm(advice.speedsRpm.size());
    std::ranges::transform(advice.safeDepths, safeMm.begin(),
                           [](double depth) { return depth / millimetre; });
    std::vector<std::optional<double>> chances(advice.speedsRpm.size());
    std::ranges::copy(advice.chances, chances.begin());
    const std::optional<ShorterTool>& shorter = advice.shorterTool;
    return {{"speeds_rpm", advice.speedsRpm},
            {"safe_depths_mm", safeMm},
            {"p_stable", chances},
            {"safe_width_mm", advice.safeWidth ? Json(*advice.safeWidth / millimetre) : Json()},
            {"advised_depth_mm", advice.depth ? Json(*advice.depth / millimetre) : Json()},
            {"feed_percent", advice.feedFactor ? Json(*advice.feedFactor / percent) : Json()},
            {"program", advice.program ? programJson(*advice.program) : Json()},
            {"overrides", advice.overrides ? overridesJson(*advice.overrides) : Json()},
            {"advised_depth_percent", inUnit(advice.depthShare, percent)},
            {"advised_stickout_mm", shorter ? inUnit(shorter->stickOut, millimetre) : Json()},
            {"stickout_gain", shorter ? inUnit(shorter->gain, 1.0, 3) : Json()},
            {"advice_note", Json::messageOrNull(advice.note)},
            {"advice_code", Json::textOrNull(advice.code)},
            {"setup_note", Json::messageOrNull(advice.setupNote)}};
}

Json::Members misfitMembers(const std::optional<Misfit>& misfit) {
    return {{"fits_rpm", misfit ? Json(misfit->speedRpm) : Json()},
            {"fits_teeth", misfit ? Json(misfit->teeth) : Json()},
            {"speed_note", misfit ? Json(english(misfitText(*misfit))) : Json()}};
}

Json::Members summaryMembers(const AnalysisSummary& summary, const AnalysisSettings& settings) {
    std::vector<Json> beside;
    for (std::size_t index = 0; index < summary.beside.size(); ++index) {
        beside.push_back(Json::object(methodMembers(summary.beside[index], settings.beside[index].method)));
    }
    Json::Members members = methodMembers(summary, settings.method);
    members.emplace_back("beside", beside);
    return members;
}

} // namespace chatter
