// Tells a vibration that keeps its amplitude from one that random forces drive.
#pragma once

#include "core/detect/revolution/revolution_rows.h"

#include <deque>

namespace chatter {

/// For a sine of power S in normal noise of power N, the second moment is S + N and the fourth is
/// 1.5 S² + 6 S N + 3 N², which gives S. A mode that noise drives is itself normal, however sharp its peak.
class Steadiness {
public:
    /// Takes each window of one cut in turn. `period` is that of a revolution, in s.
    void add(const RevolutionMeasures& measures, double period);

    /// The square of the sine's share in the power beyond that of air: 1 for a steady tone, 0 for noise.
    /// Nothing until the cut has lasted long enough to tell.
    [[nodiscard]] std::optional<double> value(double airCi) const;

private:
    struct Revolution {
        Moments change;
        double period = 0.0;
    };
    std::deque<Revolution> last_;
    double time_ = 0.0; ///< that those cover
};

} // namespace chatter
