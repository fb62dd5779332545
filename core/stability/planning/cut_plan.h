// The best cuts of a setup as numbers to program. They follow from the setup alone, whatever a chart shows.
#pragma once

#include "core/base/message.h"
#include "core/stability/planning/best_cuts.h"

namespace chatter {

/// The speeds worth planning for: up to the limits of machine and material, or else past the widest lobe.
/// `low` exceeds `high` if those limits leave none.
Interval plannedSpeedsRpm(const Setup& setup, const ModelTraits& traits);

struct PlannedRange {
    Interval speedsRpm; ///< as above
    double deepest = 0.0;
};
/// What is wanted, within the limits of machine, material and tool; or else what is worth planning for.
PlannedRange plannedRange(const Setup& setup, const ModelTraits& traits, std::optional<Interval> wantedRpm,
                          std::optional<double> wantedDepth = {});
/// Which speeds are searched, and why no others.
Message searchedSpeedsText(const Setup& setup, Interval plannedRpm);
/// The limits that the setup does not give, for cuts as deep as this.
std::vector<Message> planDoubts(const Setup& setup, double deepest);

/// The stable bands at round speeds, which is the dear part of a plan.
struct LimitSurvey {
    struct Stretch {
        Interval usableRpm;
        GridAxis speedsRpm; ///< a little past the usable ones, as a spindle may be off
        std::vector<std::vector<StableBand>> bands;
    };

    Interval plannedRpm;
    double deepest = 0.0;
    std::vector<Stretch> stretches; ///< one, or one for each gear
};

/// Over `wantedRpm` within the limits, or else over the planned speeds. Nothing if it was stopped.
std::optional<LimitSurvey> surveyLimits(const Model& model, const Setup& setup,
                                        std::optional<Interval> wantedRpm, const std::stop_token& stop = {});

struct BestCutPlan {
    std::vector<BestCut> cuts;   ///< the best first
    std::vector<Message> doubts; ///< limits that the setup does not give
    Message searched;            ///< which speeds, and why no others
};

/// Each depth is rounded down to a round number of `lengthUnit`, by at most 5 %.
BestCutPlan planCuts(const Setup& setup, const LimitSurvey& survey, double margin = defaultSafetyMargin,
                     double lengthUnit = millimetre);

/// A point of the chart as it is programmed.
struct ProgrammedCut {
    double speedRpm = 0.0;
    std::optional<double> feed; ///< m/s
    double depth = 0.0;
    std::optional<double> width;
    std::optional<double> cuttingSpeed; ///< m/s
};

ProgrammedCut programmedCut(const Setup& setup, const OperatingPoint& point);

} // namespace chatter
