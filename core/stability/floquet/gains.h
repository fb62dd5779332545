// The forces on a mesh's elements: what the edges' motion, and the surface that they meet, do to the
// structure.
#pragma once

#include "core/process/edge_slices.h"
#include "core/stability/floquet/mesh.h"

namespace chatter::floquet {

/// Entries and exits closer than this share of the period are one.
inline constexpr double sameAngle = 1e-11;

struct Edge {
    double angle = 0.0; ///< from +y, when the spindle's angle is 0
    double pitch = 0.0;
};

/// A part of the period in which the tips of the same edges cut.
struct Phase {
    Interval spindle;
    std::vector<Edge> edges;
    double gain = 0.0; ///< bounds force over displacement and length of edge
};

/// For a metre of depth, of straight square edges with no process damping. They may be thousands of grits.
class StraightGains {
public:
    /// The cutter must outlive it.
    StraightGains(const Cutter& cutter, double speedRpm);

    [[nodiscard]] Block gainOf(const Phase& phase, Interval element) const;
    /// No element may span two phases.
    void load(std::span<const Phase> phases, Mesh& mesh) const;

private:
    void integrate(const Edge& edge, Interval part, Interval element, Interval source, Block& sum) const;
    void addEchoes(const Edge& edge, std::size_t index, Mesh& mesh) const;

    const Cutter& cutter_;
    double chipGain_;
    std::vector<Direction> directions_;
};

/// For these slices, of teeth of any shape or of a continuous edge. The fastest vibration turns by
/// `wavesPerRadian` while the spindle turns by one.
void loadShapedGains(const Cutter& cutter, std::span<const Slice> slices, double wavesPerRadian, Mesh& mesh);

} // namespace chatter::floquet
