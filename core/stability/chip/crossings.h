// The loop of chip regeneration is proportional to the depth. So the places where its loci cross the negative
// real axis tell the stability of every depth at one speed.
#pragma once

#include "core/stability/point.h"

#include <functional>

namespace chatter::chip {

/// Islands lie above one or two unstable pairs. Above four, every depth is taken to be unstable.
inline constexpr int hopelessRoots = 8;

struct Crossing {
    double depth = 0.0; ///< that puts it on −1
    double omega = 0.0; ///< of the chatter, rad/s
    int roots = 0;      ///< that turn unstable there; negative if they turn stable
    Bifurcation kind = Bifurcation::Hopf;
    double locusOmega = 0.0; ///< where on the contour, which may differ from `omega` by a harmonic
};

struct Crossings {
    std::vector<Crossing> list; ///< the shallowest first
    double searched = 0.0;      ///< the depth up to which the list is complete
    Message doubt;              ///< if not empty, why nothing is known beyond `searched`
    bool last = false;          ///< every depth past the list is taken to be unstable, with uncounted roots

    [[nodiscard]] int unstableRoots(double depth) const;
    [[nodiscard]] Stability stability(double depth) const;
    /// Where the stable band around `depth` ends or, from an unstable depth, the one below. May be null.
    [[nodiscard]] const Crossing* limit(double depth) const;
    [[nodiscard]] std::vector<StableBand> bands(double maxDepth) const;
};

/// Searches from `first` ever deeper, since deep cuts cost the most. It ends at `maxDepth`, unless `toLimit`
/// and that is stable; or sooner, once too many roots are unstable for a stable island to follow, unless it
/// `mayRecover`, as it does by process damping.
Crossings deepen(const std::function<Crossings(double depth)>& search, double first, double maxDepth,
                 bool toLimit, bool mayRecover = false);

/// From a point of a locus to the part of the real axis that depths up to `depth` can put on −1.
double distanceToCritical(std::complex<double> locus, double depth);

} // namespace chatter::chip
