// The multipliers of a cutter at one speed, for any depth.
#pragma once

#include "core/stability/floquet/arnoldi.h"

#include <map>

namespace chatter::floquet {

struct Solution {
    Spectrum spectrum;
    std::optional<double> chatterHz; ///< the strongest line of the displacement; needs the eigenvector
};

/// For one thread. The cutter must outlive it.
class SpeedSolver {
public:
    SpeedSolver(const Cutter& cutter, double speedRpm, std::stop_token stop = {});

    [[nodiscard]] const Period& period() const { return period_; }
    [[nodiscard]] bool even() const { return cutter_.even; }
    [[nodiscard]] bool stopped() const { return stop_.stop_requested(); }

    /// Nothing if it was stopped, or did not converge within the bounds on work.
    std::optional<Solution> solve(double depth, Accuracy accuracy);

private:
    const Cutter& cutter_;
    Period period_;
    std::stop_token stop_;
    double damping_ = 1.0; ///< what the least damped mode loses in a period, up to 1
    std::map<std::vector<std::size_t>, Mesh> meshes_;
    Arnoldi arnoldi_;
};

} // namespace chatter::floquet
