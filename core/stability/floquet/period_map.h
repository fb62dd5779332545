// The linear map that takes a cut through one period, applied without forming its matrix.
#pragma once

#include "core/stability/floquet/mesh.h"

namespace chatter::floquet {

/// A state is the motion on every element, followed by the modes' states at the end of the period. With a
/// varying speed the map spans all the periods until that repeats.
class PeriodMap {
public:
    /// The mesh must outlive it. Its forces are multiplied by `scale`.
    PeriodMap(const Mesh& mesh, double scale);

    [[nodiscard]] std::size_t size() const;
    [[nodiscard]] std::size_t modes() const { return mesh_.stretches.front().modes.size(); }

    /// `forces`, unless empty, receives the force on every element.
    void apply(std::span<const double> before, std::span<double> after, std::span<double> forces = {}) const;

    /// Through one of the mesh's repeats, without shrink().
    void applyRepeat(std::size_t repeat, std::span<const double> before, std::span<double> after,
                     std::span<double> forces = {}) const;
    /// Divides apply() by the exponential of this, which over many periods keeps it from overflowing.
    void shrink(double logarithm);

private:
    const Mesh& mesh_;
    /// A block for each element of each repeat. It gives the force from what that would be on a rigid
    /// structure, or in an even mesh with no damping, from the change in the chip.
    std::vector<double> closedLoops_;
    double shrinking_ = 1.0; ///< in each repeat
};

/// A smooth function of the depth that is 0 where a multiplier is −1. For an even mesh with no damping, at a
/// constant speed.
double flipDeterminant(const Mesh& mesh, double scale);

} // namespace chatter::floquet
