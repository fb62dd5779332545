#include "core/detect/revolution/revolution_judge.h"

#include "core/detect/revolution/perceptron.h"

#include <algorithm>

namespace chatter {
namespace {

/// Tones in air are looked for above mains hum and its double.
constexpr double lowestRingingHz = 130.0;
/// Below this order lie run-out and the moving mean.
constexpr double lowestOrder = 1.5;
/// The share of one window scatters too much to go by.
constexpr double toneShareGain = 0.25;
/// With less of a gap than this many swings, r folds over and no longer follows the motion.
constexpr double gapOverSwing = 2.0;
/// A knock stays in three windows, or four if it falls on the end of a revolution.
constexpr int windowsToAlarm = 5;
constexpr int windowsToClear = 3;
/// Below this share of its highest, the vibration is dying away and raises no alarm.
constexpr double dyingShare = 0.7;
constexpr double justBelowAlarm = 0.98;

} // namespace

void RevolutionJudge::interrupt() {
    phases_.interrupt();
    alarm_ = {};
}

std::optional<revolution::UnknownReason> RevolutionJudge::whyNotAir(const RevolutionWindow& window,
                                                                    RevolutionRows& rows) {
    if (std::abs(window.measures.position) < gapOverSwing * window.measures.swing) {
        return revolution::noDcPart;
    }
    const double share = rows.tone(std::max(lowestOrder, lowestRingingHz * window.period)).share;
    const double smoothed = std::lerp(toneShare_.value_or(share), share, toneShareGain);
    toneShare_ = smoothed;
    if (smoothed > tuning_.at(std::string(airToneKey.name))) {
        return revolution::needsAir;
    }
    return std::nullopt;
}

Features RevolutionJudge::features(const RevolutionMeasures& measures) const {
    using Feature = RevolutionFeature;
    Features values(Feature::Count);
    values[Feature::Ci] = measures.ci;
    values[Feature::CiSd] = measures.ciSd;
    values[Feature::Mi] = measures.mi;
    if (const AirStatistics& air = phases_.air(); air.known()) {
        values[Feature::MiLimit] = air.miLimit();
        values[Feature::Phase] = static_cast<double>(phases_.phase());
        values[Feature::AirCi] = air.ci();
        values[Feature::AirCiSd] = air.ciSd();
        if (phases_.phase() == CutPhase::Cutting) {
            values[Feature::Deflection] = phases_.deflection();
            values[Feature::Steadiness] = steadiness_.value(air.ci());
        }
    }
    return values;
}

Reading RevolutionJudge::judge(const RevolutionWindow& window, RevolutionRows& rows) {
    const auto notAir = phases_.air().known() ? std::nullopt : whyNotAir(window, rows);
    phases_.update(window.measures, !notAir && !window.speedChanging);
    if (phases_.phase() == CutPhase::Cutting) {
        steadiness_.add(window.measures, window.period);
    } else {
        steadiness_ = {};
    }
    Reading reading{.time = window.time, .features = features(window.measures)};
    if (phases_.phase() == CutPhase::Cutting) {
        classify(window, rows, reading);
        return reading;
    }
    alarm_ = {};
    if (!phases_.air().known()) {
        explain(reading, notAir.value_or(revolution::measuringAir));
    } else if (phases_.phase() != CutPhase::Air) {
        explain(reading, phases_.phase() == CutPhase::Entry ? revolution::entering : revolution::leaving);
    } else if (phases_.air().exceededBy(window.measures.ci)) {
        explain(reading, revolution::noDeflection);
    } else {
        reading.state = CutState::NoCut;
    }
    return reading;
}

void RevolutionJudge::classify(const RevolutionWindow& window, RevolutionRows& rows, Reading& reading) {
    const double ci = window.measures.ci;
    // While the speed changes, run-out no longer cancels.
    const bool judged = alarm_.raised || !window.speedChanging;
    if (judged && perceptronDecides(reading.features, tuning_).value_or(false)) {
        if (alarm_.windows++ == 0) {
            alarm_.onset = window.time - window.period;
        }
        alarm_.quietWindows = 0;
        alarm_.lastHeard = window.time;
        alarm_.raised |= alarm_.windows >= windowsToAlarm && ci >= dyingShare * alarm_.highestCi;
        // The peak fades, so that chatter which settles below its first burst is not taken for dying.
        alarm_.highestCi = alarm_.windows > windowsToAlarm ? ci : std::max(alarm_.highestCi, ci);
        if (alarm_.raised) {
            alarm_.chatterHz = rows.tone(lowestOrder).order / window.period;
        }
    } else if (!alarm_.raised || ++alarm_.quietWindows >= windowsToClear) {
        alarm_ = {};
    }

    const double indicator = std::max(0.0, 1.0 + perceptronSum(reading.features, tuning_).value_or(0.0));
    reading.indicator = alarm_.raised ? std::max(indicator, 1.0) : std::min(indicator, justBelowAlarm);
    if (alarm_.raised) {
        reading.state = CutState::Chatter;
        reading.chatterHz = alarm_.chatterHz;
        reading.onset = alarm_.onset;
        reading.lastHeard = alarm_.lastHeard;
    } else if (window.speedChanging) {
        explain(reading, revolution::speedChanging);
    } else if (alarm_.windows > 0) {
        explain(reading, revolution::confirming);
    } else {
        reading.state = CutState::Stable;
    }
}

} // namespace chatter
