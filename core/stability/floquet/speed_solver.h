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

    [[nodiscard]] const Period& period() const { return m_period; }
    [[nodiscard]] bool even() const { return m_cutter.even; }
    [[nodiscard]] bool stopped() const { return m_stop.stop_requested(); }

    /// Nothing if it was stopped, or did not converge within the bounds on work.
    std::optional<Solution> solve(double depth, Accuracy accuracy);

private:
    const Cutter& m_cutter;
    Period m_period;
    std::stop_token m_stop;
    double m_damping = 1.0; ///< what the least damped mode loses in a period, up to 1
    std::map<std::vector<std::size_t>, Mesh> m_meshes;
    Arnoldi m_arnoldi;
};

} // namespace chatter::floquet
