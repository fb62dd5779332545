// A tool as a caliper and a catalogue describe it. In SI units.
#pragma once

#include "core/process/tool_shape.h"

#include <optional>
#include <string>

namespace chatter {

inline constexpr int maxToolNumber = 99'999;

enum class ToolKind {
    EndMill,    ///< also a ball end or a face mill
    BoringBar,  ///< the bar bends
    TurningTool ///< the work bends, so diameter and stick-out are those of the bar in the chuck
};

/// What a list of tools does not tell stays empty. Nothing is guessed here.
struct ToolEntry {
    std::optional<int> number; ///< the T word, from 1
    std::string name;
    ToolKind kind = ToolKind::EndMill;

    // A chart needs these. Only an end mill has teeth.
    std::optional<double> diameter;
    std::optional<int> teeth;
    std::optional<double> stickOut;

    std::optional<double> fluteLength;
    std::optional<double> shankDiameter;
    std::optional<double> cornerRadius;
    std::optional<double> helix; ///< radians
    std::optional<ToolMaterial> material;
    std::optional<ToolHolder> holder;
    std::optional<double> holderLength;

    // Of its present cut.
    std::optional<double> width;        ///< an end mill's radial depth
    std::optional<double> feedPerEdge;  ///< for each tooth, or in turning each revolution
    std::optional<double> boreDiameter; ///< that a boring bar cuts
    std::optional<double> topSpeed;     ///< the cutting speed that it is kept to in its present material, m/s

    bool operator==(const ToolEntry&) const = default;
};

} // namespace chatter
