#include "core/stability/chip/crossings.h"

#include "core/base/units.h"

#include <algorithm>
#include <cmath>

namespace chatter::chip {
namespace {

constexpr double deepening = 2.5;
/// Gain margins are sought up to 60 dB.
constexpr double widestMargin = 1e3;

} // namespace

int Crossings::unstableRoots(double depth) const {
    int roots = 0;
    for (const Crossing& crossing : list) {
        if (crossing.depth > depth) {
            break;
        }
        roots += crossing.roots;
    }
    return roots;
}

Stability Crossings::stability(double depth) const {
    if (depth > searched && !doubt.empty()) {
        return Stability::Undecided;
    }
    return unstableRoots(depth) == 0 ? Stability::Stable : Stability::Unstable;
}

const Crossing* Crossings::limit(double depth) const {
    const Crossing* onset = nullptr;
    int roots = 0;
    for (const Crossing& crossing : list) {
        if (crossing.depth > depth) {
            return roots == 0 ? &crossing : onset;
        }
        onset = roots == 0 ? &crossing : onset;
        roots += crossing.roots;
    }
    return roots == 0 ? nullptr : onset;
}

std::vector<StableBand> Crossings::bands(double maxDepth) const {
    std::vector<StableBand> found(1);
    int roots = 0;
    for (const Crossing& crossing : list) {
        if (crossing.depth > maxDepth) {
            break;
        }
        if (roots == 0) {
            found.back().upper = crossing.depth;
            found.back().upperHz = crossing.omega / twoPi;
        }
        roots += crossing.roots;
        if (roots == 0) {
            found.push_back({.lower = crossing.depth, .lowerHz = crossing.omega / twoPi});
        }
    }
    if (roots == 0 && !doubt.empty() && searched < maxDepth) {
        found.back().upper = searched;
        found.back().undecidedAbove = true;
    }
    return found;
}

Crossings deepen(const std::function<Crossings(double depth)>& search, double first, double maxDepth,
                 bool toLimit, bool mayRecover) {
    Crossings known;
    double depth = std::min(first, maxDepth);
    while (true) {
        Crossings found = search(depth);
        if (!found.doubt.empty()) {
            known.doubt = found.doubt;
            return known;
        }
        known = std::move(found);
        known.searched = known.last ? known.list.back().depth : depth;
        const int roots = known.unstableRoots(depth);
        const bool wantsLimit = toLimit && depth < widestMargin * maxDepth && !known.limit(maxDepth);
        if (known.last || (roots >= hopelessRoots && !mayRecover) || (depth >= maxDepth && !wantsLimit)) {
            return known;
        }
        depth = depth < maxDepth ? std::min(deepening * depth, maxDepth) : deepening * depth;
    }
}

double distanceToCritical(std::complex<double> locus, double depth) {
    const double right = std::max(0.0, locus.real() + 1.0 / depth);
    return std::sqrt(right * right + locus.imag() * locus.imag());
}

} // namespace chatter::chip
