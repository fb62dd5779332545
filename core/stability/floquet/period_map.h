// The linear map that takes a cut through one period, applied without forming its matrix.
#pragma once

#include "core/stability/floquet/mesh.h"

namespace chatter::floquet {

/// A state is the motion on every element, followed by the modes' states at the end of the period.
class PeriodMap {
public:
    /// The mesh must outlive it.
    PeriodMap(const Mesh& mesh, double depth);

    [[nodiscard]] std::size_t size() const;

    /// `forces`, unless empty, receives the force on every element.
    void apply(std::span<const double> before, std::span<double> after, std::span<double> forces = {}) const;

private:
    const Mesh& mesh_;
    std::vector<double> closedLoops_; ///< a block for each element: depth · (I + depth · gain · compliance)⁻¹
};

} // namespace chatter::floquet
