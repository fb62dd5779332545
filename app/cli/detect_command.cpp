// detect: whether recorded cuts chatter, and the speeds to try.
#include "app/cli/analysis_options.h"
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/features_file.h"
#include "app/cli/recording_input.h"
#include "app/cli/shop_options.h"
#include "app/report/result_text.h"
#include "core/base/error.h"
#include "core/recordings/format_table.h"
#include "core/session/frame_ranges.h"
#include "core/session/session.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// The text is for reading at a glance; the JSON has every episode.
constexpr std::size_t episodesShown = 10;

void printText(const std::string& title, const AnalysisSummary& summary, const DetectorMethod& method) {
    printLine(fmt::format("{}: {}", title, verdictText(summary)));
    if (summary.advice) {
        for (const std::string& line : adviceLines(*summary.advice)) {
            printLine("  " + line);
        }
    }
    for (const std::string& line : remarkLines(summary)) {
        printLine("  " + line);
    }
    if (summary.speedRpm) {
        // The speed may have been changed since, perhaps to the very one that is advised.
        constexpr double sameSpeed = 0.03;
        const double advisedFrom = summary.advice.value_or(Advice()).presentRpm.value_or(*summary.speedRpm);
        printLine(std::abs(advisedFrom / *summary.speedRpm - 1.0) < sameSpeed
                      ? fmt::format("  Measured speed {:.0f} rpm", *summary.speedRpm)
                      : fmt::format(
                            "  Measured speed mostly {:.0f} rpm; the advice is for the chatter at {:.0f} rpm",
                            *summary.speedRpm, advisedFrom));
    }
    for (std::size_t index = 0; index < summary.findings.size(); ++index) {
        if (const std::optional<double> finding = summary.findings[index]) {
            printLine(fmt::format("  {} {:.4g}", method.findings[index], *finding));
        }
    }
    for (const Episode& episode :
         std::span(summary.episodes).first(std::min(summary.episodes.size(), episodesShown))) {
        printLine(fmt::format("  Chatter from {:.2f} to {:.2f} s{}, alarm at {:.2f} s", episode.start,
                              episode.end, atFrequency(episode.chatterHz), episode.alarm));
    }
    if (summary.episodes.size() > episodesShown) {
        printLine(
            fmt::format("  and {} more; --json lists them all", summary.episodes.size() - episodesShown));
    }
    if (summary.lostSamples > 0) {
        printLine(fmt::format("  Samples missing and not analysed: {}", summary.lostSamples));
    }
}

void printText(const std::string& file, const AnalysisSummary& summary, const AnalysisSettings& settings) {
    const std::vector<DetectorChoice> choices = allChoices(settings);
    for (std::size_t place = 0; place < choices.size(); ++place) {
        printText(choices.size() == 1 ? file : fmt::format("{}, by {}", file, choices[place].method),
                  place == 0 ? summary : summary.beside[place - 1], detectorMethod(choices[place].method));
    }
}

Replay replayOf(const std::string& file, const StreamInfo& stream, const StoredSettings& stored,
                const AnalysisSettings& settings) {
    try {
        return {stream, stored, settings};
    } catch (const UsageError& failure) {
        throw UsageError(fmt::format("{}: {}", file, failure.what()));
    }
}

void detectIn(const std::string& file, const Arguments& arguments, const std::optional<ToolRequest>& request,
              const std::optional<AnalysisSettings>& common, const ReadOptions& options) {
    const auto reader = openRecording(file, options);
    const StoredSettings stored = storedSettingsOf(file, *reader);
    const AnalysisSettings settings =
        common && !stored.areOfSession() ? *common : analysisSettings(arguments, request, stored);
    Replay replay = replayOf(file, reader->info(), stored, settings);
    std::optional<FeaturesFile> features;
    if (const auto path = arguments.text("--features")) {
        features.emplace(*path, settings);
    }
    const std::vector<std::string> warnings = readToEnd(*reader, file, [&](const Block& block) {
        const AnalysisStep step = replay.push(block);
        if (features) {
            features->write(0, step.readings);
            for (std::size_t index = 0; index < step.beside.size(); ++index) {
                features->write(index + 1, step.beside[index]);
            }
        }
    });
    if (features) {
        features->finish();
    }
    AnalysisSummary summary = replay.analysis().summary();
    std::ranges::copy(reader->leftOutColumns(), std::back_inserter(summary.ignoredChannels));
    const std::int64_t leftOut = framesIn(stored.leftOut());
    if (!arguments.has("--json")) {
        printText(file, summary, settings);
        if (leftOut > 0) {
            printLine(fmt::format("  Left out of the recording on purpose: {:.1f} s",
                                  static_cast<double>(leftOut) / reader->info().rateHz));
        }
        return;
    }
    Json::Members members = summaryMembers(summary, settings);
    members.emplace(members.begin(), "file", file);
    members.emplace_back("left_out_samples", leftOut);
    members.emplace_back("warnings", warnings);
    printLine(Json::object(members).text());
}

int runDetect(const Arguments& arguments) {
    const std::vector<std::string> files = arguments.texts("FILE");
    if (const auto features = arguments.text("--features")) {
        if (files.size() > 1) {
            throw UsageError("--features holds the values of one recording; give one file at a time");
        }
        refuseToOverwrite("--features", *features, files.front());
    }
    const std::optional<ToolRequest> request = toolRequestOf(arguments);
    // Wrong options are told once, before any file is read; but a session's methods give them their meaning.
    const std::optional<AnalysisSettings> common = std::ranges::all_of(files, isSession)
                                                       ? std::nullopt
                                                       : std::optional(analysisSettings(arguments, request));
    if (request && request->tool->machine.simulated) {
        printWarning(request->tool->machine.name +
                     " is a simulated machine, so the advice rests on simulated cuts.");
    }
    const ReadOptions options = readOptions(arguments);
    int exitCode = exitDone;
    for (const std::string& file : files) {
        try {
            detectIn(file, arguments, request, common, options);
        } catch (const Error& failure) {
            exitCode = std::max(exitCode, reportFailure(failure));
        }
    }
    return exitCode;
}

} // namespace

Command detectCommand() {
    return {
        "detect", "Find chatter in recordings, and the speeds to change to",
        withAnalysisOptions(
            {{.name = "FILE", .help = "One or more recordings or sessions", .required = true, .many = true},
             rateOption(),
             groupOption(),
             columnsOption()}),
        runDetect};
}

} // namespace chatter
