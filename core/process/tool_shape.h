// What a caliper and a catalogue tell of a tool, and what a tap and a ring have added to that.
#pragma once

#include <optional>
#include <vector>

namespace chatter {

enum class ToolMaterial { Carbide, Hss, Steel, HeavyMetal, Aluminium, Brass, Titanium };
/// A sleeve holds a boring bar. With a chuck the bar is the workpiece.
enum class ToolHolder { Shrink, Collet, SideLock, Hydraulic, Rigid, Sleeve, Chuck };
enum class SpindleKind { Router, R8, Taper30, Taper40, Taper50, Rigid, Lathe };

/// The spindle as a tap has shown it. Each list is empty, or has one value, or one for x and one for y.
struct SpindleFit {
    std::optional<SpindleKind> spindle; ///< the fit is not used with another
    std::vector<double> shaftDiameter;
    std::vector<double> shaftLength;
    std::vector<double> bearingStiffness; ///< N/m
    std::vector<double> bearingLoss;      ///< a loss factor: twice a damping ratio
    std::vector<double> taperStiffness;   ///< against tilting, N m/rad

    std::optional<ToolHolder> holder; ///< the rest is not used with another
    std::vector<double> gripLength;   ///< the length of shank, in diameters, that tilts as much as the grip
    std::vector<double> gripLoss;

    bool operator==(const SpindleFit&) const = default;
};

/// The modes that a microphone heard when the tool was struck.
struct ToolRing {
    std::optional<double> stickOut; ///< at that time
    std::vector<double> frequenciesX;
    std::vector<double> dampingsX;
    std::vector<double> frequenciesY;
    std::vector<double> dampingsY;

    bool operator==(const ToolRing&) const = default;
};

/// The lengths bound the depth of the best cuts. If the tool has no modes of its own, they are predicted from
/// all of this: see predicted_modes.h.
struct ToolShape {
    std::optional<double> stickOut;    ///< from the holder's face to the tip
    std::optional<double> fluteLength; ///< 0 for a plain bar
    std::optional<double> shankDiameter;
    std::optional<double> boreDiameter; ///< of a tube
    std::optional<ToolMaterial> material;
    std::optional<ToolHolder> holder;
    std::optional<double> holderLength; ///< from the spindle's nose to the holder's face
    std::optional<SpindleKind> spindle;
    SpindleFit fit;
    ToolRing ring;

    bool operator==(const ToolShape&) const = default;
};

} // namespace chatter
