// The multipliers of a cutter at one speed, for any depth.
#pragma once

#include "core/stability/floquet/arnoldi.h"
#include "core/stability/floquet/period.h"
#include "core/stability/floquet/swing.h"

#include <map>

namespace chatter::floquet {

/// Where chatter grows this fast over a tooth, no stable window is looked for.
inline constexpr double violentGrowth = 1.0;

struct Solution {
    Spectrum spectrum;   ///< with a varying speed, over the largest's rough size
    double growth = 0.0; ///< the logarithm of the largest multiplier, as a mean for one period of the cut
    std::optional<double>
        flip; ///< flipDeterminant(), if the spectrum lacks the values inside the unit circle
    std::optional<Bursts> bursts;    ///< with a varying speed
    std::optional<double> chatterHz; ///< the strongest line of the displacement; needs the eigenvector
};

/// For one thread. The cutter must outlive it.
class SpeedSolver {
public:
    SpeedSolver(const Cutter& cutter, double speedRpm, std::stop_token stop = {});

    [[nodiscard]] const Period& period() const { return period_; }
    [[nodiscard]] const Cutter& cutter() const { return cutter_; }
    [[nodiscard]] bool stopped() const { return stop_.stop_requested(); }

    /// Nothing if it was stopped, or did not converge within the bounds on work.
    std::optional<Solution> solve(double depth, Accuracy accuracy, Grain grain = Grain::Fine);

private:
    std::optional<Solution> solveVarying(const Mesh& mesh, PeriodMap& map, Accuracy accuracy);

    const Cutter& cutter_;
    Period period_;
    std::stop_token stop_;
    double damping_ = 1.0; ///< what the least damped mode loses in a period, up to 1
    std::map<Layout, Mesh> meshes_;
    Arnoldi arnoldi_;
};

} // namespace chatter::floquet
