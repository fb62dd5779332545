// A machine, a tool and a process: all that decides stability except speed and depth. In SI units.
#pragma once

#include "core/base/units.h"
#include "core/dynamics/frf.h"
#include "core/dynamics/mode.h"

#include <memory>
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

    bool operator==(const Turning&) const = default;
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

    bool operator==(const Milling&) const = default;
};

/// Surface grinding, in which waves of dullness on the wheel regenerate.
struct WheelRegeneration {
    enum class Averaging { Arithmetic, Weighted };

    double radius = 0.0;
    double width = 0.0;
    double feed = 0.0;       ///< of the workpiece, m/s
    double forceRatio = 0.0; ///< tangential over normal force
    CutDirection direction = CutDirection::Up;
    Averaging averaging = Averaging::Arithmetic; ///< of the specific energy over the contact arc
    std::optional<double> grits;                 ///< around the wheel; by default as many as fit

    /// One of these two is given.
    std::optional<double> dulling; ///< J/m⁵
    std::optional<double> grindingRatio;

    double specificEnergy = 60.0 * joulePerMm3; ///< of steady grinding
    double energyRise = 178.0 * joulePerMm3;    ///< when the wear flats reach `wearFlatFraction`
    double wearFlatFraction = 0.006;
    double grainAngle = 60.0 * degree;
    double grainHalfBase = 0.08 * millimetre;

    bool operator==(const WheelRegeneration&) const = default;
};

/// Surface grinding, in which each grit meets the waves that the one ahead left on the workpiece.
/// The chart's vertical variable is the width of cut.
struct GritRegeneration {
    double radius = 0.0;
    double depth = 0.0;
    int grits = 1; ///< around the wheel
    CutDirection direction = CutDirection::Up;
    double kt = 0.0; ///< tangential
    double kn = 0.0; ///< radial

    /// The force goes with the chip's thickness to this power. Any but 1 needs the feed.
    double forceExponent = 1.0;
    double referenceChip = 1.0; ///< the thickness at which force over chip area is `kt` and `kn`
    std::optional<double> feed; ///< of the workpiece, m/s

    /// At most one of these three is given; with none the grits are evenly spaced.
    std::vector<double> pitches;        ///< radians from each grit to the one ahead
    std::optional<int> pitchSeed;       ///< of a random wheel
    std::optional<double> pitchScatter; ///< deviation over mean of normally distributed pitches

    bool operator==(const GritRegeneration&) const = default;
};

using Process = std::variant<Turning, Milling, WheelRegeneration, GritRegeneration>;

struct Interval {
    double low = 0.0;
    double high = 0.0;

    bool operator==(const Interval&) const = default;
};

struct MachineLimits {
    std::optional<double> minRpm;
    std::optional<double> maxRpm;
    std::optional<double> maxCuttingSpeed;   ///< m/s
    std::optional<double> power;             ///< W
    std::optional<double> torque;            ///< N m
    std::optional<Interval> spindleOverride; ///< fractions: 1 is 100 %
    std::optional<Interval> feedOverride;

    bool operator==(const MachineLimits&) const = default;
};

/// How far the true values may lie to either side of the setup's, as fractions.
struct Uncertainty {
    double frequency = 0.0;
    double damping = 0.0;
    double cutting = 0.0; ///< of the cutting coefficients, or a wheel's dulling

    bool operator==(const Uncertainty&) const = default;
};

/// Stands in place of a direction's modes.
struct MeasuredResponse {
    Direction direction = Direction::X;
    std::string file;               ///< absolute; empty until the setup is saved
    std::shared_ptr<const Frf> frf; ///< never null, and with no added decay

    bool operator==(const MeasuredResponse& other) const {
        return direction == other.direction && file == other.file && *frf == *other.frf;
    }
};

struct Setup {
    std::string name;
    std::vector<Mode> modes;
    Process process;
    MachineLimits machine;
    Uncertainty uncertainty;
    std::vector<MeasuredResponse> responses;

    bool operator==(const Setup&) const = default;
};

/// Cutting edges that pass in a revolution: 1 in turning, and for a wheel.
int teethOf(const Setup& setup);

/// The programmed feed at this spindle speed, in m/s; 0 for grits that state none.
double feedSpeed(const Setup& setup, double speedRpm);

/// The angles from +y between which a tooth cuts.
Interval cuttingArc(const Milling& milling);
Interval cuttingArc(const GritRegeneration& wheel);

/// One pitch for each tooth, even or not.
std::vector<double> toothPitches(const Milling& milling);

} // namespace chatter
