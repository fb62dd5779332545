#include "core/stability/chip/averaged_roots.h"

#include "core/stability/complex_math.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chatter::chip {
namespace {

/// Between fresh searches the depth grows by this factor, and this many roots are followed.
constexpr double searchEvery = 1.3;
constexpr std::size_t followed = 4;
/// As shares of the distance between roots.
constexpr double tolerance = 1e-7;
constexpr double sameRoot = 1e-4;
constexpr double longestStep = 0.3;

} // namespace

/// det(I + T_o), cleared of its poles.
Complex RootTracker::characteristic(Complex s) const {
    const auto [trace, determinant] = loop_.plant().traceAndDeterminant(s);
    const Complex gain = depth_ * loop_.regeneration(s);
    Complex value = 1.0 + gain * (trace + gain * determinant);
    for (const Complex pole : loop_.plant().structure().poles()) {
        value *= (s - pole) * (1.0 / (std::abs(pole.real()) + pole.imag()));
    }
    return value;
}

void RootTracker::tryFrom(Complex start) {
    constexpr int maxSteps = 40;
    const double scale = std::min(loop_.lobeSpacing(), loop_.plant().structure().highestResonance());
    Complex s = start;
    Complex step(0.0, sameRoot * scale);
    Complex value = characteristic(s);
    for (int count = 0; count < maxSteps; ++count) {
        s += step;
        const Complex before = std::exchange(value, characteristic(s));
        step *= value / (before - value);
        const double length = magnitude(step) / scale;
        if (!std::isfinite(length)) {
            return;
        }
        if (length < tolerance) {
            const Complex root((s + step).real(), std::abs((s + step).imag()));
            const auto same = [&](Complex known) { return std::abs(known - root) < sameRoot * scale; };
            if (std::ranges::none_of(roots_, same)) {
                roots_.insert(std::ranges::upper_bound(roots_, root.real(), std::greater(),
                                                       [](Complex known) { return known.real(); }),
                              root);
            }
            return;
        }
        step *= std::min(1.0, longestStep / length);
    }
}

/// With L the loop's mean, roots satisfy e^(sτ) = L / (1 + L): they lie furthest right at its peaks.
void RootTracker::tryPeaks(std::size_t branch) {
    const std::vector<Plant::Node>& nodes = loop_.plant().nodes();
    const double delay = twoPi / loop_.lobeSpacing();
    const auto ratio = [&](std::size_t node) {
        const Complex mean = depth_ * loop_.meanGain() * nodes[node].values[branch];
        return std::norm(mean) / std::norm(1.0 + mean * (1.0 + loop_.damping({0.0, nodes[node].omega})));
    };
    double before = 0.0;
    double here = ratio(0);
    for (std::size_t node = 0; node + 1 < nodes.size(); ++node) {
        const double next = ratio(node + 1);
        if (here > before && here >= next) {
            const double omega = nodes[node].omega;
            const double step = std::min(loop_.lobeSpacing(), omega) / 3.0;
            const double growth = std::clamp(0.5 * std::log(here) / delay, -step, step);
            for (int offset = -2; offset <= 2; ++offset) {
                tryFrom({growth, omega + offset * step});
            }
        }
        before = std::exchange(here, next);
    }
}

void RootTracker::searchAfresh() {
    searchedAt_ = depth_;
    for (const Complex pole : loop_.plant().structure().poles()) {
        tryFrom({0.5 * pole.real(), pole.imag()});
        if (crossings_.stability(depth_) != Stability::Stable) {
            // Where a deep cut cancels a mode's stiffness, its roots run out along the real axis.
            tryFrom(pole.imag() * Complex(0.5, 0.1));
        }
    }
    for (std::size_t branch = 0; branch < loop_.plant().branches(); ++branch) {
        tryPeaks(branch);
    }
    for (const Crossing& crossing :
         std::span(crossings_.list).first(std::min(followed, crossings_.list.size()))) {
        tryFrom({0.0, crossing.omega});
    }
}

/// From lobe to lobe, for as long as the next root lies further right.
void RootTracker::climb() {
    if (loop_.lobeSpacing() > loop_.plant().structure().highestResonance() && searchedAt_ < depth_) {
        return;
    }
    for (Complex best; !roots_.empty() && roots_.front() != best;) {
        best = roots_.front();
        for (const double side : {-1.0, 1.0}) {
            const Complex start = best + Complex(0.0, side * loop_.lobeSpacing());
            const auto near = [&](Complex known) {
                return std::abs(known.imag() - start.imag()) < 0.5 * loop_.lobeSpacing();
            };
            if (searchedAt_ == depth_ || std::ranges::none_of(roots_, near)) {
                tryFrom(start);
            }
        }
    }
}

bool RootTracker::agrees() const {
    return !roots_.empty() &&
           (roots_.front().real() < 0.0) == (crossings_.stability(depth_) == Stability::Stable);
}

std::vector<Complex> RootTracker::rootsAt(double depth) {
    depth_ = depth;
    roots_.resize(std::min(roots_.size(), followed));
    for (const Complex root : std::exchange(roots_, {})) {
        tryFrom(root);
    }
    if (depth > searchEvery * searchedAt_ || !agrees()) {
        searchAfresh();
    }
    climb();
    return agrees() ? roots_ : std::vector<Complex>();
}

} // namespace chatter::chip
