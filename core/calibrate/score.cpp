#include "core/calibrate/score.h"

#include "core/base/error.h"
#include "core/base/statistics.h"
#include "core/base/units.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

// A proper hit: one that an operator sees in time, can believe, and gets the right advice from.
constexpr double leastAlarmedShare = 0.7;
constexpr double allowedSeconds = 1.0;
constexpr double allowedRevolutions = 8.0;
constexpr double toneTolerance = 0.03;

/// Labels are often in whole seconds, so a stretch may overrun its recording by this without remark.
constexpr double labelRounding = 1.0;
constexpr double secondsPerHour = 3600.0;

CutOutcome outcomeOf(bool chatters, CutState verdict) {
    if (verdict == CutState::Unknown) {
        return CutOutcome::Unknown;
    }
    if (verdict == CutState::Chatter) {
        return chatters ? CutOutcome::Hit : CutOutcome::FalseAlarm;
    }
    return chatters ? CutOutcome::CalledStable : CutOutcome::Quiet;
}

double allowedDelay(std::optional<double> speedRpm) {
    return speedRpm ? std::max(allowedSeconds, allowedRevolutions / spindleHz(*speedRpm)) : allowedSeconds;
}

void judgeHit(const LabelledCut& listed, ListedScore& score) {
    const StretchResult& shown = score.shown;
    const std::optional<double> listedRpm = listed.observed.speedRpm;
    score.delay = shown.firstAlarm.value_or(shown.to) - shown.from;
    if (score.delay > allowedDelay(listedRpm ? listedRpm : shown.speedRpm)) {
        score.shortfalls.push_back(Shortfall::Late);
    }
    if (shown.alarmedTime < leastAlarmedShare * shown.duration()) {
        score.shortfalls.push_back(Shortfall::Brief);
    }
    if (listed.observed.chatterHz) {
        const double error = std::abs(shown.chatterHz.value_or(0.0) - *listed.observed.chatterHz);
        score.toneRight = error <= toneTolerance * *listed.observed.chatterHz;
        if (score.toneRight == false) {
            score.shortfalls.push_back(Shortfall::WrongTone);
        }
    }
}

} // namespace

std::string_view outcomeName(CutOutcome outcome) {
    switch (outcome) {
    case CutOutcome::Hit:
        return "hit";
    case CutOutcome::CalledStable:
        return "called-stable";
    case CutOutcome::FalseAlarm:
        return "false-alarm";
    case CutOutcome::Quiet:
        return "quiet";
    case CutOutcome::Unknown:
        break;
    }
    return "unknown";
}

std::string_view shortfallName(Shortfall shortfall) {
    switch (shortfall) {
    case Shortfall::Late:
        return "late";
    case Shortfall::Brief:
        return "brief";
    case Shortfall::WrongTone:
        break;
    }
    return "wrong-tone";
}

ListedScore scoreOf(const LabelledCut& listed, const StretchResult& shown) {
    const bool chatters = listed.observed.outcome == Outcome::Chatter;
    ListedScore score{.chatters = chatters, .shown = shown, .outcome = outcomeOf(chatters, shown.verdict)};
    if (score.outcome == CutOutcome::Hit) {
        judgeHit(listed, score);
    }
    return score;
}

ListedScore scoreCut(const LabelledCut& cut, const ReplaySettings& settings,
                     const std::function<void(double)>& progress) {

    const double from = cut.observed.from.value_or(0.0);
    StretchTally tally(from);
    ReplayEnd end =
        replayFromStart(cut, settings, [&](const Reading& reading) { tally.add(reading); }, {}, progress);
    if (end.time <= from) {
        throw Error(
            fmt::format("{} ends at {:g} s, and from_s is {:g}; check the stretch and the sample rate",
                        cut.file.string(), end.time, from));
    }
    if (cut.observed.to && *cut.observed.to > end.time + labelRounding) {
        end.warnings.push_back(fmt::format("{} ends at {:g} s, and to_s is {:g}; it is scored up to its end",
                                           cut.file.string(), end.time, *cut.observed.to));
    }
    ListedScore score = scoreOf(cut, tally.finish(std::min(cut.observed.to.value_or(end.time), end.time)));
    score.warnings = std::move(end.warnings);
    return score;
}

ScoreTotals totalsOf(std::span<const ListedScore> scores) {
    const auto count = [&](auto value, auto part) {
        return static_cast<int>(std::ranges::count(scores, value, part));
    };
    ScoreTotals totals{.unknowns = count(CutOutcome::Unknown, &ListedScore::outcome),
                       .chatterCuts = count(true, &ListedScore::chatters),
                       .hits = count(CutOutcome::Hit, &ListedScore::outcome),
                       .properHits = count(true, &ListedScore::properHit),
                       .calledStable = count(CutOutcome::CalledStable, &ListedScore::outcome),
                       .tonesRight = count(std::optional(true), &ListedScore::toneRight),
                       .chatterFreeCuts = count(false, &ListedScore::chatters),
                       .falseAlarmCuts = count(CutOutcome::FalseAlarm, &ListedScore::outcome)};
    totals.tonesCompared = totals.tonesRight + count(std::optional(false), &ListedScore::toneRight);
    double alarmedTime = 0.0;
    double stableTime = 0.0;
    std::vector<double> delays;
    for (const ListedScore& score : scores) {
        if (score.chatters) {
            totals.chatterTime += score.shown.duration();
            alarmedTime += score.shown.alarmedTime;
            stableTime += score.shown.stableTime;
        } else {
            totals.chatterFreeTime += score.shown.duration();
            totals.falseAlarms += score.shown.alarms;
        }
        if (score.delay) {
            delays.push_back(*score.delay);
        }
    }
    if (totals.chatterTime > 0.0) {
        totals.alarmedShare = alarmedTime / totals.chatterTime;
        totals.stableShare = stableTime / totals.chatterTime;
    }
    if (!delays.empty()) {
        totals.medianDelay = median(delays);
        totals.longestDelay = std::ranges::max(delays);
    }
    if (totals.chatterFreeTime > 0.0) {
        totals.falseAlarmsPerHour = totals.falseAlarms * secondsPerHour / totals.chatterFreeTime;
    }
    return totals;
}

} // namespace chatter
