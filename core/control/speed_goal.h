// Whether the spindle has followed its override. A control takes and reports one even at the spindle's
// ceiling.
#pragma once

#include "core/control/cut_watch.h"

namespace chatter {

class SpeedGoal {
public:
    enum class Verdict {
        Waiting,
        Followed,
        Unconfirmed, ///< nothing tells the true speed
        Missed,
    };

    struct Finding {
        Verdict verdict = Verdict::Waiting;
        double share = 1.0; ///< the true speed over the one that was wanted
    };

    /// From one multiple of the speed of now, as it is reported and as it is measured, to another.
    SpeedGoal(const Situation& now, double from, double to);

    /// Call it often, from when the override has been read back.
    Finding judge(const Situation& now);

    [[nodiscard]] double speedRpm() const { return reportedRpm_; }

private:
    [[nodiscard]] Finding asItStands(const Situation& now, bool last) const;

    double reportedRpm_;
    std::optional<double> measuredRpm_;
    double start_; ///< the speed from which it comes, over the goal
    std::optional<double> begunAt_;
    std::optional<double> reportedAt_; ///< since when the control has reported the goal
};

} // namespace chatter
