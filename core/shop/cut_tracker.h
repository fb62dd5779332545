// Finds the cuts in a run's readings: one for each pass, speed and depth, once its outcome is settled.
#pragma once

#include "core/detect/prevailing_value.h"
#include "core/detect/stretch_log.h"

namespace chatter {

class CutTracker {
public:
    /// Returns the cuts that it settles, each with its times in the run. `givenRpm` is the speed that was
    /// set.
    std::vector<Observation> add(const Reading& reading, std::optional<double> givenRpm,
                                 std::optional<double> depth);
    /// Ends the pass, and returns the rest of its cuts.
    std::vector<Observation> close();

    /// What close() would return.
    [[nodiscard]] std::vector<Observation> unsettled() const;
    /// The seconds of this pass in which a tone was heard that may be the start of chatter.
    [[nodiscard]] double doubtfulSeconds() const { return doubtful_; }

private:
    /// Chatter wanders by a few percent within a pass.
    static constexpr double toneTolerance = 0.05;

    struct Heard {
        Observation cut;
        std::optional<double> givenRpm;
        PrevailingValue tone{toneTolerance};
        bool settled = false;
    };

    [[nodiscard]] std::optional<Observation> resultOf(const Heard& heard) const;

    StretchLog pass_;
    std::vector<Heard> heard_;
    double lastTime_ = 0.0;
    double doubtful_ = 0.0;
    std::optional<double> stateSince_;
    CutState state_ = CutState::Unknown;
};

} // namespace chatter
