// Turning: one edge, flexible along the thickness of its chip.
#pragma once

#include "core/process/engagement.h"
#include "core/process/process_kind.h"

namespace chatter {

/// Cutting coefficients are force over chip area, in N/m².
struct Turning {
    double kf = 0.0;          ///< along the chip's thickness
    std::optional<double> kt; ///< tangential
    double feedPerRev = 0.0;
    std::optional<double> diameter;
    // In N/m.
    double kfe = 0.0;
    double kte = 0.0;
    double processDamping = 0.0;

    static const ProcessKind& kind();

    bool operator==(const Turning&) const = default;
};

} // namespace chatter
