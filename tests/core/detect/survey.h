// Scores the default detector on seeded simulated cuts whose stability is known from the linear equations.
#pragma once

#include "core/analysis/analysis.h"

#include <cstdint>

namespace chatter::test {

enum class Told { SpeedAndTeeth, Nothing };

struct SurveyCut {
    std::uint64_t seed = 0;
    bool turning = false;
    bool unstable = false;
    double speedRpm = 0.0;
    int teeth = 1;
    double depthOverLimit = 0.0;
    double trueChatterHz = 0.0;
    AnalysisSummary found;
    /// When the chatter tone first matched the strongest harmonic, if it did. Turning has no harmonics:
    /// there it is when the force's oscillation reached half of the steady force.
    std::optional<double> matchTime;

    /// `chatter` for an unstable cut and `stable` for a stable one; `unknown` is wrong for both.
    [[nodiscard]] bool right() const;
    /// From the match to the alarm, over what is allowed: 0.3 s or 8 revolutions, whichever is longer.
    [[nodiscard]] std::optional<double> relativeDelay() const;
};

struct SurveyRecording {
    SurveyCut cut; ///< with nothing found yet
    StreamInfo stream;
    Block signal;
    CutConditions typed;
    double entry = 0.0;
    double exit = 0.0;
};

/// Seeds alternate between turning and milling, and between stable and unstable. Only the channels
/// in `unit` are analysed, or all if it is empty. Depth is 0.4 to 0.8 or 1.2 to 2 times the limit, half of
/// the time exactly 0.8 or 1.2. The speed that the detector is told is 2 % too high or too low.
SurveyRecording surveyRecording(std::uint64_t seed, std::string_view unit);
SurveyCut surveyCut(std::uint64_t seed, std::string_view unit, Told told);

struct SurveyScore {
    int cuts = 0;
    int right = 0;
    int falseAlarms = 0;
    int missed = 0; ///< unstable cuts with no alarm
    int timed = 0;  ///< alarms with a match to time them by
    int inTime = 0;
};

SurveyScore survey(std::uint64_t firstSeed, int cuts, std::string_view unit, Told told = Told::SpeedAndTeeth);

} // namespace chatter::test
