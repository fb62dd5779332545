// How the edges of any process meet the work. Solvers, simulator and load know a process by this alone.
#pragma once

#include "core/process/force_law.h"
#include "core/process/setup.h"

namespace chatter {

/// What regenerates, which decides the solvers and the simulator.
enum class ContactKind {
    Continuous, ///< one edge that never leaves the cut, and meets its own surface
    Teeth,      ///< a few edges, each of which meets the surface left by the one ahead
    Grits,      ///< the same with thousands, of which only those in the arc can be followed
    Dulling,    ///< no surface, but the wear of the wheel itself: see WheelRegeneration
};

enum class CutDirection { Up, Down };

/// The outline of a tooth, from its tip up: a quarter circle or part of one, and then a straight edge.
struct EdgeShape {
    double cornerRadius = 0.0;
    double edgeAngle = pi / 2.0; ///< of the straight edge, from the machined floor

    /// Whether any of it faces along the axis, so that motion in z changes the chip.
    [[nodiscard]] bool tilted() const { return cornerRadius > 0.0 || edgeAngle != pi / 2.0; }
    [[nodiscard]] double cornerHeight() const { return cornerRadius * (1.0 - std::cos(edgeAngle)); }
    /// Along the outline, from the tip.
    [[nodiscard]] double lengthTo(double depth) const;
    [[nodiscard]] double depthOfLength(double length) const;
};

/// With Δ = q(t) − q(t − τ), a straight edge at the angle φ from +y, within `arc`, adds for each metre of
/// depth
///     F = −g(φ) law.inPlane(sin φ, cos φ) [sin φ, cos φ] Δ,
/// where g(φ) = chipGain(speed) · (sin φ)^(law.exponent − 1). A continuous edge stands at φ = π/2.
/// Any other edge is a stack of slices: see edge_slices.h.
struct Engagement {
    ContactKind contact = ContactKind::Continuous;
    int edges = 1; ///< that pass in a revolution
    Interval arc;  ///< of teeth and grits
    ForceLaw law;

    // The feed is one of these two.
    double feedPerEdge = 0.0;
    double feed = 0.0; ///< m/s, whatever the speed

    std::optional<double> diameter; ///< at which it cuts
    /// Times the feed and the chart's depth, it is the removal rate. Nothing if the setup does not tell.
    std::optional<double> sweptWidth;
    double runout = 0.0; ///< how far the edges' axis is off the spindle's, towards the first edge
    /// Where the setup's only direction lies among the edges' x and y, if it is not their x.
    std::optional<Direction> flexibleIn;

    // Of teeth.
    CutDirection direction = CutDirection::Up;
    EdgeShape shape;
    double feedAngle = 0.0; ///< from the modes' x towards their y
    std::optional<double> wallTolerance;

    /// In m/s.
    [[nodiscard]] double feedAt(double speedRpm) const {
        return spindleHz(speedRpm) * feedPerEdge * edges + feed;
    }

    /// The mean feed of an edge.
    [[nodiscard]] double chipAt(double speedRpm) const {
        return feedPerEdge + feed / (spindleHz(speedRpm) * edges);
    }

    /// The law's slope there. 1 where force and chip are proportional.
    [[nodiscard]] double chipGain(double speedRpm) const { return law.slope(chipAt(speedRpm)); }

    /// The power of the speed with which the gain of the loop goes.
    [[nodiscard]] double gainPowerOfSpeed() const;

    /// The mean work for each m³ removed.
    [[nodiscard]] double specificEnergy(double speedRpm) const;

    /// On average.
    [[nodiscard]] double edgesInCut() const { return edges * (arc.high - arc.low) / twoPi; }
};

Engagement engagementOf(const Setup& setup);

/// The angles from +y between which an edge cuts.
Interval cuttingArc(double depthOverRadius, CutDirection direction);

struct Spacing {
    /// From each edge to the one ahead, which is the next in the list: in radians, or in any other unit.
    std::vector<double> pitches;
    /// If the pitches are known only as a normal distribution: its deviation over its mean.
    std::optional<double> scatter;
    /// In radians: one for all edges, or one each. Empty if the setup names none.
    std::vector<double> helices;
};

/// The engagement with each of its edges, and the structure in their x and y. Dear for a wheel of grits.
struct Cutter : Engagement {
    std::vector<Mode> modes;
    std::vector<MeasuredResponse> responses;
    /// As in Spacing. They are radians, and add up to one turn.
    std::vector<double> pitches;
    bool even = true; ///< all edges are alike, in pitch and helix
    /// `pitches` then holds the mean, and `even` is false.
    std::optional<double> pitchScatter;
    std::vector<double> positions; ///< the angle by which each tip is ahead of the first
    /// The radians by which each edge lags for a metre of height. Empty if all are straight.
    std::vector<double> twists;
    SpeedVariation variation;

    [[nodiscard]] double twist(std::size_t edge) const {
        return twists.empty() ? 0.0 : twists[edge % twists.size()];
    }
    /// By how much the edge's pitch grows with each metre of height.
    [[nodiscard]] double pitchSlope(std::size_t edge) const { return twist(edge) - twist(edge + 1); }
    [[nodiscard]] double pitchAt(std::size_t edge, double height) const {
        return pitches[edge % pitches.size()] + pitchSlope(edge) * height;
    }
    /// How far the edge stands out.
    [[nodiscard]] double runoutAt(std::size_t edge, double height) const {
        return runout * std::cos(positions[edge % positions.size()] - twist(edge) * height);
    }
    [[nodiscard]] bool equalHelices() const;
    /// The height at which two edges would meet; infinite if they never do.
    [[nodiscard]] double meetingHeight() const;
    /// Whether twice the depth gives twice the force at every moment.
    [[nodiscard]] bool proportional() const { return twists.empty() && shape.cornerRadius == 0.0; }
    /// The directions that are flexible and change the chip.
    [[nodiscard]] std::vector<Direction> directions() const;
};

Cutter cutterOf(const Setup& setup);

/// Whether it has teeth, and says nothing of their helix.
bool assumesStraightTeeth(const Setup& setup);

} // namespace chatter
