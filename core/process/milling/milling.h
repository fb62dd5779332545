// Milling with end mills, ball ends and face mills.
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
    std::vector<double> helices; ///< one for all teeth or one each; with none, straight teeth are assumed
    double cornerRadius = 0.0;
    double edgeAngle = 90.0 * degree;
    double feedAngle = 0.0;
    // In N/m.
    double kte = 0.0;
    double kne = 0.0;
    double kae = 0.0;
    double processDamping = 0.0;
    std::optional<double> wallTolerance;

    static const ProcessKind& kind();

    bool operator==(const Milling&) const = default;
};

Interval cuttingArc(const Milling& milling);

} // namespace chatter
