// A machine, a tool and a process: all that decides stability except speed and depth. In SI units.
#pragma once

#include "core/base/interval.h"
#include "core/base/units.h"
#include "core/dynamics/frf.h"
#include "core/dynamics/mode.h"
#include "core/process/process.h"
#include "core/process/tool_shape.h"

#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace chatter {

struct MachineLimits {
    std::optional<double> minRpm;
    std::optional<double> maxRpm;
    std::optional<double> maxCuttingSpeed;   ///< m/s
    std::optional<double> power;             ///< W
    std::optional<double> torque;            ///< N m
    std::optional<Interval> spindleOverride; ///< fractions: 1 is 100 %
    std::optional<Interval> feedOverride;
    std::optional<double> acceleration; ///< of the spindle, rpm/s
    std::vector<double> speedsRpm;      ///< the only ones that a gearbox gives; empty for any
    /// The power at some rising speeds, with straight lines between them. `power` binds as well.
    std::vector<double> curveSpeedsRpm;
    std::vector<double> curvePowers;
    std::optional<double> spindleOverrideStep; ///< of its knob or buttons, from 100 %
    std::optional<double> feedOverrideStep;

    bool operator==(const MachineLimits&) const = default;
};

/// What the workpiece's material allows, beside its coefficients in the process.
struct MaterialLimits {
    std::optional<double> topSpeed; ///< the cutting speed that an edge survives, m/s

    bool operator==(const MaterialLimits&) const = default;
};

/// How far the true values may lie to either side of the setup's, as fractions.
struct Uncertainty {
    double frequency = 0.0;
    double damping = 0.0;
    double cutting = 0.0; ///< of the cutting coefficients, or a wheel's dulling
    double stiffness = 0.0;

    bool operator==(const Uncertainty&) const = default;
};

/// The spindle's speed swings as a sine about its mean.
struct SpeedVariation {
    double amplitude = 0.0; ///< to either side, as a fraction
    double period = 1.0;

    [[nodiscard]] bool active() const { return amplitude > 0.0; }
    /// The speed over its mean.
    [[nodiscard]] double factorAt(double time) const {
        return active() ? 1.0 + amplitude * std::sin(twoPi * time / period) : 1.0;
    }
    /// The most that it asks of the spindle, in rpm/s.
    [[nodiscard]] double acceleration(double speedRpm) const { return speedRpm * amplitude * twoPi / period; }
    bool operator==(const SpeedVariation&) const = default;
};

struct Setup {
    std::string name;
    std::vector<Mode> modes;
    Process process;
    MachineLimits machine;
    Uncertainty uncertainty;
    std::vector<MeasuredResponse> responses;
    SpeedVariation variation;
    ToolShape tool;
    MaterialLimits material;

    bool operator==(const Setup&) const = default;
};

/// `depth` is the chart's vertical variable, in m.
struct OperatingPoint {
    double speedRpm = 0.0;
    double depth = 0.0;

    bool operator==(const OperatingPoint&) const = default;
};

/// Cutting edges that pass in a revolution: 1 in turning, and for a wheel.
int teethOf(const Setup& setup);

/// The programmed feed at this spindle speed, in m/s; 0 for grits that state none.
double feedSpeed(const Setup& setup, double speedRpm);

/// The setup's modes and the peaks of its measured responses: good for a frequency, too rough for a chart.
std::vector<Mode> resonancesOf(const Setup& setup);

/// The most flexible of them, which chatters first.
Mode weakestResonance(const Setup& setup);

} // namespace chatter
