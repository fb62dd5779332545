// One period of a cut in elements of the spindle's angle. On each, motion and force are polynomials, and the
// modes answer the force exactly (a Galerkin method). Between cuts the modes ring freely, which needs no
// elements.
#pragma once

#include "core/process/engagement.h"
#include "core/stability/floquet/basis.h"

namespace chatter::floquet {

/// A mode's state z obeys z' = λ z + F / (m ω_d), and its displacement is Im z.
struct ModeStep {
    std::size_t offset = 0;                 ///< of its direction's polynomial
    Polynomial fromReal{};                  ///< the free motion from z = 1
    Polynomial fromImag{};                  ///< and from z = i
    std::array<Complex, terms> fromForce{}; ///< what each term of the force adds to z
    Complex root;                           ///< λ
    Complex decay;                          ///< of z over an element
    Complex coast;                          ///< and from the end of the stretch to the start of the next
};

/// The force that an earlier element's motion causes, through the surface it left.
struct Echo {
    std::size_t element = 0;
    bool lastPeriod = true;
    Block gain;
};

/// The force is a scale times (Σ echoes − gain · motion − damping · velocity / the spindle's speed).
struct Element {
    Interval angles;
    Block gain;
    Block damping;
    /// None in an even mesh, where the only echo is `gain` on this element of the period before.
    std::vector<Echo> echoes;
};

/// Elements that last equally long.
struct Stretch {
    std::size_t elements = 0;
    double start = 0.0;          ///< s
    double duration = 0.0;       ///< of each
    std::vector<ModeStep> modes; ///< by direction
    Block compliance;            ///< the motion that an element's force causes within it
    Block mobility;              ///< and the velocity over the spindle's speed, if the mesh is damped
};

/// Equal elements of a part of the period.
struct Span {
    double low = 0.0;
    double high = 0.0;
    std::size_t elements = 0;

    auto operator<=>(const Span&) const = default;
};

struct Mesh {
    double angle = 0.0; ///< of the period
    std::vector<Direction> directions;
    bool even = true;
    bool damped = false;
    std::vector<Element> elements;
    /// A varying speed repeats only after so many periods. The stretches cover them all.
    std::size_t repeats = 1;
    std::vector<Stretch> stretches;

    [[nodiscard]] std::size_t side() const { return terms * directions.size(); }
};

/// When the spindle reaches each angle.
class SpindleClock {
public:
    /// The period of a varying speed is moved by up to 1.5 %, so that it repeats with the cut.
    SpindleClock(double speedRpm, double periodAngle, const SpeedVariation& variation);

    [[nodiscard]] bool varies() const { return variation_.active(); }
    /// The periods of the cut after which all repeats.
    [[nodiscard]] double repeats() const { return repeats_; }
    /// In rad/s.
    [[nodiscard]] double meanSpin() const { return spin_; }
    [[nodiscard]] double slowestSpin() const { return spin_ * (1.0 - variation_.amplitude); }
    [[nodiscard]] double timeAt(double angle) const;

private:
    double spin_;
    SpeedVariation variation_;
    double repeats_ = 1.0;
};

/// With its stretches, but no forces yet.
Mesh timedMesh(const Cutter& cutter, const SpindleClock& clock, double periodAngle,
               std::span<const Span> spans);

inline double widthOf(Interval range) {
    return range.high - range.low;
}

} // namespace chatter::floquet
