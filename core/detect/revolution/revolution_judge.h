// Turns each window of three revolutions into a reading: the phase, the perceptron's answer and the alarm.
#pragma once

#include "core/detect/detector.h"
#include "core/detect/revolution/cut_phases.h"
#include "core/detect/revolution/steadiness.h"
#include "core/detect/revolution/unknown_reasons.h"

namespace chatter {

inline constexpr TuningKey airToneKey{.name = "air_tone_share",
                                      .label = "Largest share of one tone in air",
                                      .initial = 0.4,
                                      .lowest = 0.0,
                                      .highest = 1.0};

struct RevolutionWindow {
    double time = 0.0;   ///< of its end
    double period = 0.0; ///< of a revolution, in s
    RevolutionMeasures measures;
    bool speedChanging = false;
};

class RevolutionJudge {
public:
    void setTuning(const Tuning& tuning) { tuning_ = tuning; }

    /// `rows` are those that the window was measured on.
    Reading judge(const RevolutionWindow& window, RevolutionRows& rows);
    /// The next window does not follow on the last.
    void interrupt();

private:
    [[nodiscard]] std::optional<revolution::UnknownReason> whyNotAir(const RevolutionWindow& window,
                                                                     RevolutionRows& rows);
    [[nodiscard]] Features features(const RevolutionMeasures& measures) const;
    void classify(const RevolutionWindow& window, RevolutionRows& rows, Reading& reading);

    struct Alarm {
        int windows = 0; ///< in a row, that the perceptron calls chatter
        int quietWindows = 0;
        bool raised = false;
        double highestCi = 0.0;
        double onset = 0.0;
        double lastHeard = 0.0;
        double chatterHz = 0.0;
    };

    Tuning tuning_;
    CutPhases phases_;
    Steadiness steadiness_;
    std::optional<double> toneShare_;
    Alarm alarm_;
};

} // namespace chatter
