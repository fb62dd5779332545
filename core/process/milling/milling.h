// Milling with straight teeth, flexible along the feed and across it.
#pragma once

#include "core/process/engagement.h"
#include "core/process/process_kind.h"

namespace chatter {

inline constexpr int maxCutterTeeth = 200;

/// Cutting coefficients are force over chip area, in N/m².
struct Milling {
    int teeth = 1;
    double diameter = 0.0;
    double radialDepth = 0.0;
    CutDirection direction = CutDirection::Down;
    double kt = 0.0;          ///< tangential
    double kn = 0.0;          ///< radial
    std::optional<double> ka; ///< axial
    double feedPerTooth = 0.0;
    double runout = 0.0;         ///< how far the cutter's axis is off the spindle's, towards the first tooth
    std::vector<double> pitches; ///< radians from each tooth to the one ahead; empty for even pitch

    static const ProcessKind& kind();

    bool operator==(const Milling&) const = default;
};

Interval cuttingArc(const Milling& milling);

} // namespace chatter
