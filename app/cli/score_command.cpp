// score: how a detector fares on a list of labelled cuts.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/cut_list_options.h"
#include "app/cli/json.h"
#include "app/cli/method_options.h"
#include "app/cli/recording_input.h"
#include "app/report/result_text.h"
#include "core/base/error.h"
#include "core/base/units.h"
#include "core/calibrate/score.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

struct Row {
    LabelledCut listed;
    std::optional<ListedScore> score;
    std::string error; ///< why there is no score
};

std::string counted(int count, std::string_view thing) {
    return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

std::string sharesText(double alarmed, double stable) {
    return fmt::format("alarmed {:.0f} %, green {:.0f} %", alarmed / percent, stable / percent);
}

std::string hitText(const LabelledCut& listed, const ListedScore& score) {
    std::string text = score.properHit() ? "proper hit" : "hit";
    for (const Shortfall shortfall : score.shortfalls) {
        text += shortfall == score.shortfalls.front() ? ", but " : " and ";
        text += shortfall == Shortfall::WrongTone ? "not at the listed tone" : shortfallName(shortfall);
    }
    return fmt::format(
        "{}; alarm{}{}, delay {:.2f} s", text, atFrequency(score.shown.chatterHz),
        listed.observed.chatterHz ? fmt::format(" (listed {:g} Hz)", *listed.observed.chatterHz) : "",
        score.delay.value_or(0.0));
}

std::string outcomeText(const LabelledCut& listed, const ListedScore& score) {
    const StretchResult& shown = score.shown;
    switch (score.outcome) {
    case CutOutcome::Hit:
        return hitText(listed, score);
    case CutOutcome::CalledStable:
        return fmt::format("chatter called {}", stateName(shown.verdict));
    case CutOutcome::FalseAlarm:
        return fmt::format("{}{}, from {:.2f} s", counted(shown.alarms, "false alarm"),
                           atFrequency(shown.chatterHz), shown.firstAlarm.value_or(0.0));
    case CutOutcome::Quiet:
        return fmt::format("rightly quiet ({})", stateName(shown.verdict));
    case CutOutcome::Unknown:
        break;
    }
    return score.chatters ? "chatter called unknown" : "unknown";
}

void printRow(const Row& row) {
    std::string text = "not scored";
    if (row.score) {
        const StretchResult& shown = row.score->shown;
        text = outcomeText(row.listed, *row.score);
        if (row.score->chatters) {
            text +=
                "; " + sharesText(shown.alarmedTime / shown.duration(), shown.stableTime / shown.duration());
        }
        text += shown.reason.empty() ? "" : ". " + english(shown.reason);
    }
    printLine(fmt::format("{} (line {}): {}", row.listed.observed.name, row.listed.line, text));
}

void printTotals(const ScoreTotals& totals, int failed) {
    const auto line = [](std::string_view title, const auto& value) {
        printLine(fmt::format("{:<24}{}", title, value));
    };
    printLine("");
    line("Cuts with chatter", fmt::format("{}, {:.1f} s in all", totals.chatterCuts, totals.chatterTime));
    if (totals.alarmedShare && totals.stableShare) {
        line("  Hits", fmt::format("{}, of which {} proper", totals.hits, totals.properHits));
        line("  Called stable", totals.calledStable);
        line("  Of that time", sharesText(*totals.alarmedShare, *totals.stableShare));
    }
    if (totals.medianDelay && totals.longestDelay) {
        line("  Delay",
             fmt::format("median {:.2f} s, longest {:.2f} s", *totals.medianDelay, *totals.longestDelay));
    }
    if (totals.tonesCompared > 0) {
        line("  At the listed tone", fmt::format("{} of {}", totals.tonesRight, totals.tonesCompared));
    }
    line("Cuts without chatter",
         fmt::format("{}, {:.1f} s in all", totals.chatterFreeCuts, totals.chatterFreeTime));
    if (totals.falseAlarms == 0) {
        line("  False alarms", 0);
    } else if (totals.falseAlarmsPerHour) {
        line("  False alarms",
             fmt::format("{} in {}, or {:.1f} an hour", totals.falseAlarms,
                         counted(totals.falseAlarmCuts, "cut"), *totals.falseAlarmsPerHour));
    }
    line("Unknown", totals.unknowns);
    if (failed > 0) {
        line("Not scored", failed);
    }
}

Json percentJson(std::optional<double> share) {
    return share ? Json(*share * 100.0) : Json();
}

Json::Members scoreMembers(const ListedScore& score) {
    const StretchResult& shown = score.shown;
    std::vector<std::string_view> shortfalls;
    std::ranges::transform(score.shortfalls, std::back_inserter(shortfalls), shortfallName);
    return {{"outcome", outcomeName(score.outcome)},
            {"proper_hit", score.chatters ? Json(score.properHit()) : Json()},
            {"shortfalls", shortfalls},
            {"from_s", shown.from},
            {"to_s", shown.to},
            {"verdict", stateName(shown.verdict)},
            {"reason", Json::messageOrNull(shown.reason)},
            {"reason_code", Json::textOrNull(shown.reasonCode)},
            {"alarms", shown.alarms},
            {"alarm_s", shown.firstAlarm},
            {"delay_s", score.delay},
            {"alarmed_percent", percentJson(shown.alarmedTime / shown.duration())},
            {"stable_percent", percentJson(shown.stableTime / shown.duration())},
            {"chatter_hz", shown.chatterHz},
            {"tone_right", score.toneRight}};
}

Json rowJson(const Row& row) {
    Json::Members members{{"file", row.listed.observed.name},
                          {"line", row.listed.line},
                          {"label", row.listed.observed.outcome == Outcome::Chatter ? "chatter" : "none"},
                          {"listed_chatter_hz", row.listed.observed.chatterHz}};
    // A row that failed has the same fields, with no values.
    const ListedScore score = row.score.value_or(ListedScore());
    for (const auto& [name, value] : scoreMembers(score)) {
        members.emplace_back(name, row.score ? value : Json());
    }
    members.insert(members.end(), {{"error", Json::textOrNull(row.error)}, {"warnings", score.warnings}});
    return Json::object(members);
}

void printJson(const std::string& list, const ReplaySettings& settings, const ScoreTotals& totals, int failed,
               std::span<const Row> rows) {
    std::vector<Json> rowsJson;
    std::ranges::transform(rows, std::back_inserter(rowsJson), rowJson);
    printLine(Json::object({{"file", list},
                            {"method", settings.method},
                            {"with_speed", settings.withSpeed},
                            {"cuts", totals.chatterCuts + totals.chatterFreeCuts},
                            {"failed", failed},
                            {"unknowns", totals.unknowns},
                            {"chatter_cuts", totals.chatterCuts},
                            {"chatter_s", totals.chatterTime},
                            {"hits", totals.hits},
                            {"proper_hits", totals.properHits},
                            {"chatter_called_stable", totals.calledStable},
                            {"alarmed_percent", percentJson(totals.alarmedShare)},
                            {"stable_percent", percentJson(totals.stableShare)},
                            {"median_delay_s", totals.medianDelay},
                            {"longest_delay_s", totals.longestDelay},
                            {"tones_compared", totals.tonesCompared},
                            {"tones_right", totals.tonesRight},
                            {"chatter_free_cuts", totals.chatterFreeCuts},
                            {"chatter_free_s", totals.chatterFreeTime},
                            {"false_alarms", totals.falseAlarms},
                            {"false_alarm_cuts", totals.falseAlarmCuts},
                            {"false_alarms_per_hour", totals.falseAlarmsPerHour},
                            {"rows", rowsJson}})
                  .text());
}

/// Returns the exit code that this row calls for.
int scoreRow(Row& row, const std::string& list, const ReplaySettings& settings) {
    try {
        ProgressLine progress(row.listed.observed.name);
        row.score = scoreCut(row.listed, settings, [&](double part) { progress.show(part); });
        std::ranges::for_each(row.score->warnings, printWarning);
        return exitDone;
    } catch (const Error& failure) {
        const bool needsRate = dynamic_cast<const RateNeeded*>(&failure) != nullptr;
        row.error = fmt::format("{}{}", failure.what(),
                                needsRate ? "; give the rate in a column rate_hz, or with --rate HZ" : "");
        const std::string message = fmt::format("{}, line {}: {}", list, row.listed.line, row.error);
        return dynamic_cast<const UsageError*>(&failure) != nullptr ? reportFailure(UsageError(message))
                                                                    : reportFailure(Error(message));
    }
}

int runScore(const Arguments& arguments) {
    const std::vector<DetectorChoice> choices = chosenMethods(arguments);
    if (choices.size() > 1) {
        throw UsageError("score takes one --method at a time");
    }
    const ReplaySettings settings{.method = choices.front().method,
                                  .profile = chosenProfile(arguments, choices),
                                  .withSpeed = !arguments.has("--no-speed")};
    const ReadOptions options = readOptions(arguments);
    const std::string list = arguments.text("LIST").value();

    int exitCode = exitDone;
    std::vector<Row> rows;
    std::vector<ListedScore> scores;
    for (LabelledCut& listed : loadScoreList(list)) {
        completeCut(listed, choices.front(), options);
        listed.cutting = arguments.has("--cutting");
        Row row{.listed = std::move(listed)};
        exitCode = std::max(exitCode, scoreRow(row, list, settings));
        if (row.score) {
            scores.push_back(*row.score);
        }
        if (!arguments.has("--json")) {
            printRow(row);
        }
        rows.push_back(std::move(row));
    }
    const auto failed = static_cast<int>(rows.size() - scores.size());
    if (arguments.has("--json")) {
        printJson(list, settings, totalsOf(scores), failed, rows);
    } else {
        printTotals(totalsOf(scores), failed);
    }
    return exitCode;
}

} // namespace

Command scoreCommand() {
    std::vector<Option> options{cutListOption(),
                                {"--no-speed", "", "Tell the detector neither the speeds nor the teeth"},
                                {"--cutting", "", "Every recording starts in the cut"},
                                {"--method", "M",
                                 fmt::format("The detector to score; the default is {}{}",
                                             detectorMethods().front().name, methodsHelp())},
                                rateOption(),
                                groupOption(),
                                columnsOption()};
    std::ranges::move(tuningOptions(), std::back_inserter(options));
    return {"score", "Count a detector's hits, misses and false alarms on labelled cuts", std::move(options),
            runScore};
}

} // namespace chatter
