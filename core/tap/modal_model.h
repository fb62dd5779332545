// A sum of modes with residual terms, and its least-squares fit to weighted lines.
#pragma once

#include "core/tap/fit_lines.h"

#include <stop_token>

namespace chatter::tap {

/// Machines lie well within these damping ratios. Beyond the upper one there is hardly a resonance.
constexpr double leastDamping = 1e-4;
constexpr double mostDamping = 0.3;

struct Resonance {
    double omega = 0.0; ///< rad/s
    double damping = 0.0;
    double height = 0.0; ///< 1 / (2 k ζ), in m/N
    /// Between which `omega` has to stay.
    double lowest = 0.0;
    double highest = 0.0;

    /// Its receptance at `line` rad/s, under an exponential window of this decay.
    [[nodiscard]] std::complex<double> at(double line, double decay) const;
};

struct ModalModel {
    std::vector<Resonance> resonances;
    double flexibility = 0.0;
    double inverseMass = 0.0;
    double decay = 0.0; ///< the window's, which is known
    double cost = 0.0;  ///< the sum of the weighted squared errors, as `refined` left it

    [[nodiscard]] std::complex<double> at(double line) const;
};

/// By Levenberg and Marquardt, on the logarithms of the modes' values so that they stay positive. Eigen's
/// solver is not used: it knows no bounds, and each frequency and damping ratio has to keep within some.
ModalModel refined(ModalModel model, const std::vector<FitLine>& lines, int steps,
                   const std::stop_token& stop);

} // namespace chatter::tap
