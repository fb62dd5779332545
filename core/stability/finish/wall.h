// Where the forced vibration of a stable cut leaves the wall.
#pragma once

#include "core/process/rigid_force.h"
#include "core/stability/chip/edges.h"

namespace chatter {

/// What all speeds share. For teeth at a constant speed.
struct WallPlant {
    explicit WallPlant(const Setup& setup);

    chip::Edges edges;
    chip::Structure structure;
};

/// At one speed, for rising depths. Errors are in m, and positive where too little is removed.
class Wall {
public:
    /// The plant must outlive it.
    Wall(const WallPlant& plant, double speedRpm);

    /// Motion that repeats with each tooth leaves the chip as it is. Any other, and process damping, count
    /// here by their mean force.
    void deepenTo(double depth);
    /// Counts them as they change over the revolution, which takes milliseconds. Returns the share of the
    /// cut in which the motion lifts the edges out, which it does not follow.
    double refine();

    /// What each tooth would leave alone.
    [[nodiscard]] std::vector<double> errorsAt(double height) const;
    /// The tooth that cuts deepest decides.
    [[nodiscard]] double errorAt(double height) const;
    /// The largest over the height, with its sign.
    [[nodiscard]] double worstError() const;

private:
    using Series = std::vector<Harmonic<3>>;

    [[nodiscard]] bool feedsBack() const { return stride_ < cutter_.edges || cutter_.law.damping > 0.0; }
    /// What these forces, in the modes' frame, would move the structure by alone.
    [[nodiscard]] Series freeMotion(Series forces) const;
    /// And what the mean force of the cut makes of that.
    [[nodiscard]] Series closedOnMean(Series free) const;
    void takeMotions(Series motions);
    [[nodiscard]] double errorOf(std::size_t tooth, double height) const;

    const WallPlant& plant_;
    const Cutter& cutter_;
    double speedRpm_;
    int stride_;
    double depth_ = 0.0;
    std::vector<std::array<chip::Complex, 3>> receptances_;
    Series forces_; ///< on a rigid tool, in the feed's frame
    Series free_;   ///< the motion that they cause
    Series motions_;
    std::vector<chip::Complex> across_; ///< the feed
};

/// The deepest cut up to `depth` from which down the error stays within `tolerance`.
double deepestWithin(const WallPlant& plant, const OperatingPoint& point, double tolerance);

} // namespace chatter
