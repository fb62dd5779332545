// Stability over the radial depth of a cut, which is how adaptive milling is programmed.
#pragma once

#include "core/stability/model.h"

namespace chatter {

[[nodiscard]] bool hasRadialDepth(const Setup& setup);

/// Its vertical variable is the radial depth, at this axial depth. Throws UsageError unless the setup has
/// one.
std::unique_ptr<Model> makeWidthModel(const Setup& setup, double depth, const SolverChoice& choice = {});

struct WidthLimit {
    double width = 0.0;
    double depth = 0.0;       ///< stable up to this
    bool reached = true;      ///< else that is only as deep as was searched
    double removalRate = 0.0; ///< m³/s
};

/// At one speed, from a light cut to a slot. Nothing if it was stopped.
std::optional<std::vector<WidthLimit>> limitsOverWidth(const Setup& setup, const SolverChoice& choice,
                                                       const OperatingPoint& deepest,
                                                       const std::stop_token& stop = {});

} // namespace chatter
