// The zero-order loop. Every edge has the same mean force A, whatever its pitch, so that the loci are
//     depth · Σ_j (1 − e^(−s τ_j)) · (the eigenvalues of A G(s)).
#pragma once

#include "core/stability/chip/crossings.h"
#include "core/stability/chip/edges.h"

#include <stop_token>

namespace chatter::chip {

/// What does not depend on the speed.
class Plant {
public:
    struct Node {
        double omega = 0.0;
        std::array<Complex, 2> values; ///< the eigenvalues of A G, each continuous from node to node
        double bound = 0.0;            ///< on their size from here to the next node
        double flexibility = 0.0;      ///< the largest receptance that changes the chip
    };

    explicit Plant(const Setup& setup);

    [[nodiscard]] const Edges& edges() const { return edges_; }
    [[nodiscard]] const Structure& structure() const { return structure_; }
    [[nodiscard]] std::size_t branches() const { return branches_; }
    [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
    [[nodiscard]] const Node& peak() const { return nodes_[peak_]; }

    /// The eigenvalue at a frequency between a node and the next.
    [[nodiscard]] Complex value(std::size_t node, std::size_t branch, double omega) const;
    /// Of A G.
    [[nodiscard]] std::pair<Complex, Complex> traceAndDeterminant(Complex s) const;

private:
    /// In the order whose difference points the way of `difference`.
    [[nodiscard]] std::array<Complex, 2> eigenvalues(double omega, Complex difference) const;
    void extendTo(double omega, int halvings);

    Edges edges_;
    Structure structure_;
    std::size_t branches_;
    std::vector<Node> nodes_;
    std::size_t peak_ = 0;
};

/// At one speed, for a depth of 1 m.
class AveragedLoop {
public:
    AveragedLoop(const Plant& plant, double speedRpm);

    [[nodiscard]] const Plant& plant() const { return plant_; }
    [[nodiscard]] double speedRpm() const { return spindle_ / angularSpeed(1.0); }
    /// The part of regeneration() that is process damping.
    [[nodiscard]] Complex damping(Complex s) const { return damping_ * s; }
    /// The factor on the plant's eigenvalues.
    [[nodiscard]] Complex regeneration(Complex s) const;
    /// The mean of that factor over all frequencies, and half its greatest size.
    [[nodiscard]] double meanGain() const { return gain_ * plant_.edges().count(); }
    /// The mean distance from lobe to lobe, in rad/s.
    [[nodiscard]] double lobeSpacing() const { return spindle_ * plant_.edges().count(); }

    /// About the lowest limit at any speed.
    [[nodiscard]] double lowestLimit() const;
    /// The frequency above which the loci of this depth stay inside the unit circle.
    [[nodiscard]] double reach(double depth) const;

    [[nodiscard]] Crossings crossings(double depth, const std::stop_token& stop) const;
    [[nodiscard]] std::vector<std::vector<NyquistPlot::Sample>> loci(double depth) const;

private:
    /// How many pieces of the step after a node it takes for the delays to turn by at most `angle` in each.
    [[nodiscard]] double pieces(std::size_t node, double angle) const;

    const Plant& plant_;
    double spindle_; ///< rad/s
    double gain_;
    double damping_ = 0.0; ///< of a continuous edge, over its stiffness
};

} // namespace chatter::chip
