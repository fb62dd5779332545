// A machine, a tool and a process: all that decides stability except speed and depth. In SI units.
#pragma once

#include "core/dynamics/mode.h"

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace chatter {

/// Cutting coefficients are force over chip area, in N/m².
struct Turning {
    double kf = 0.0;          ///< along the chip's thickness
    std::optional<double> kt; ///< tangential
    double feedPerRev = 0.0;
    std::optional<double> diameter;
};

enum class CutDirection { Up, Down };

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
};

using Process = std::variant<Turning, Milling>;

struct Interval {
    double low = 0.0;
    double high = 0.0;
};

struct MachineLimits {
    std::optional<double> minRpm;
    std::optional<double> maxRpm;
    std::optional<double> maxCuttingSpeed;   ///< m/s
    std::optional<double> power;             ///< W
    std::optional<double> torque;            ///< N m
    std::optional<Interval> spindleOverride; ///< fractions: 1 is 100 %
    std::optional<Interval> feedOverride;
};

struct Setup {
    std::string name;
    std::vector<Mode> modes;
    Process process;
    MachineLimits machine;
};

/// Cutting edges that pass in a revolution: 1 in turning.
int teethOf(const Setup& setup);

/// The programmed feed at this spindle speed, in m/s.
double feedSpeed(const Setup& setup, double speedRpm);

/// The angles from +y between which a tooth cuts.
Interval cuttingArc(const Milling& milling);

/// One pitch for each tooth, even or not.
std::vector<double> toothPitches(const Milling& milling);

} // namespace chatter
