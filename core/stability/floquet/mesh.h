// One period of a cut in elements of time. On each, motion and force are polynomials, and the modes answer
// the force exactly (a Galerkin method). Between cuts the modes ring freely, which needs no elements.
#pragma once

#include "core/process/engagement.h"

#include <array>

namespace chatter::floquet {

using Complex = std::complex<double>;

/// Of each polynomial. More would need fewer unknowns for a wave, but a larger solve in each element.
inline constexpr std::size_t terms = 6;
using Polynomial = std::array<double, terms>;

/// The Legendre polynomials that are orthonormal on [0, 1].
Polynomial basisAt(double u);

/// Of Gauss quadrature on [0, 1].
struct Node {
    double at = 0.0;
    double weight = 0.0;
    Polynomial basis{};
};

/// Enough for the product of two polynomials and a smooth factor.
std::span<const Node> elementNodes();

/// From the polynomials of all flexible directions to the same, column after column.
using Block = std::vector<double>;

/// A mode's state z obeys z' = λ z + F / (m ω_d), and its displacement is Im z.
struct ModeStep {
    std::size_t offset = 0; ///< of its direction's polynomial
    Polynomial fromReal{};  ///< the free motion from z = 1
    Polynomial fromImag{};  ///< and from z = i
    Polynomial toReal{};    ///< what the force adds to z
    Polynomial toImag{};
    Complex decay; ///< of z over an element
    Complex coast; ///< and from the end of the stretch to the start of the next
};

/// The force that an earlier element's motion causes, through the surface it left.
struct Echo {
    std::size_t element = 0;
    bool lastPeriod = true;
    Block gain;
};

/// The force is depth · (Σ echoes − gain · motion).
struct Element {
    double start = 0.0; ///< s
    double duration = 0.0;
    Block gain;
    std::vector<Echo> echoes;
};

/// Equal elements, during which the same edges cut.
struct Stretch {
    std::size_t elements = 0;
    std::vector<ModeStep> modes;
    Block compliance; ///< the motion that an element's force causes within it
};

struct Mesh {
    std::vector<Direction> directions; ///< those with modes
    std::vector<Stretch> stretches;
    std::vector<Element> elements;
};

/// What all meshes of one speed share. The cutter must outlive it.
class Period {
public:
    Period(const Cutter& cutter, double speedRpm);

    [[nodiscard]] double seconds() const { return angle_ / spin_; }
    /// No shallower cut can chatter: the loop's gain stays below 1 even at resonance.
    [[nodiscard]] double safeDepth() const;
    /// Of the stiffest mode with the cut's own stiffness added, in rad/s.
    [[nodiscard]] double fastestWave(double depth) const;

    /// Of that wave, from one edge to the next.
    [[nodiscard]] double wavesPerEdge(double depth) const;

    /// How many elements each stretch needs at this depth. Nothing if that is past the bound on work.
    [[nodiscard]] std::optional<std::vector<std::size_t>> divisions(double depth) const;
    [[nodiscard]] Mesh mesh(std::span<const std::size_t> divisions) const;

private:
    struct Edge {
        double angle = 0.0; ///< from +y, when the spindle's angle is 0
        double pitch = 0.0;
    };

    /// A part of the period in which the same edges cut.
    struct Phase {
        Interval spindle;
        std::vector<Edge> edges;
        double gain = 0.0; ///< bounds force over depth and displacement
    };

    void findPhases();
    [[nodiscard]] double wave(double gain, double depth) const;
    void integrate(const Edge& edge, Interval part, Interval element, Interval source, Block& sum) const;
    [[nodiscard]] Block gainOf(const Phase& phase, Interval element) const;
    void addEchoes(const Edge& edge, std::span<const Interval> angles, std::size_t index,
                   Element& element) const;

    const Cutter& cutter_;
    double spin_;
    double angle_;
    double chipGain_;
    std::vector<Direction> directions_;
    std::vector<Phase> phases_;
    double gain_ = 0.0; ///< the largest of theirs
};

} // namespace chatter::floquet
