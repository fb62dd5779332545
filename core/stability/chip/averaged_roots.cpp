#include "core/stability/chip/averaged_roots.h"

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
    const auto [trace, determinant] = m_loop.plant().traceAndDeterminant(s);
    const Complex gain = m_depth * m_loop.regeneration(s);
    Complex value = 1.0 + gain * (trace + gain * determinant);
    for (const Complex pole : m_loop.plant().structure().poles()) {
        value *= (s - pole) * (1.0 / (std::abs(pole.real()) + pole.imag()));
    }
    return value;
}

void RootTracker::tryFrom(Complex start) {
    constexpr int maxSteps = 40;
    const double scale = std::min(m_loop.lobeSpacing(), m_loop.plant().structure().highestResonance());
    Complex s = start;
    Complex step(0.0, sameRoot * scale);
    Complex value = characteristic(s);
    for (int count = 0; count < maxSteps; ++count) {
        s += step;
        const Complex before = std::exchange(value, characteristic(s));
        step *= value / (before - value);
        const double length = std::sqrt(std::norm(step)) / scale;
        if (!std::isfinite(length)) {
            return;
        }
        if (length < tolerance) {
            const Complex root((s + step).real(), std::abs((s + step).imag()));
            const auto same = [&](Complex known) { return std::abs(known - root) < sameRoot * scale; };
            if (std::ranges::none_of(m_roots, same)) {
                m_roots.insert(std::ranges::upper_bound(m_roots, root.real(), std::greater(),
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
    const std::vector<Plant::Node>& nodes = m_loop.plant().nodes();
    const double delay = twoPi / m_loop.lobeSpacing();
    const auto ratio = [&](std::size_t node) {
        const Complex mean = m_depth * m_loop.meanGain() * nodes[node].values[branch];
        return std::norm(mean) / std::norm(1.0 + mean);
    };
    double before = 0.0;
    double here = ratio(0);
    for (std::size_t node = 0; node + 1 < nodes.size(); ++node) {
        const double next = ratio(node + 1);
        if (here > before && here >= next) {
            const double omega = nodes[node].omega;
            const double step = std::min(m_loop.lobeSpacing(), omega) / 3.0;
            const double growth = std::clamp(0.5 * std::log(here) / delay, -step, step);
            for (int offset = -2; offset <= 2; ++offset) {
                tryFrom({growth, omega + offset * step});
            }
        }
        before = std::exchange(here, next);
    }
}

void RootTracker::searchAfresh() {
    m_searchedAt = m_depth;
    for (const Complex pole : m_loop.plant().structure().poles()) {
        tryFrom({0.5 * pole.real(), pole.imag()});
        if (m_crossings.stability(m_depth) != Stability::Stable) {
            // Where a deep cut cancels a mode's stiffness, its roots run out along the real axis.
            tryFrom(pole.imag() * Complex(0.5, 0.1));
        }
    }
    for (std::size_t branch = 0; branch < m_loop.plant().branches(); ++branch) {
        tryPeaks(branch);
    }
    for (const Crossing& crossing :
         std::span(m_crossings.list).first(std::min(followed, m_crossings.list.size()))) {
        tryFrom({0.0, crossing.omega});
    }
}

/// From lobe to lobe, for as long as the next root lies further right.
void RootTracker::climb() {
    if (m_loop.lobeSpacing() > m_loop.plant().structure().highestResonance() && m_searchedAt < m_depth) {
        return;
    }
    for (Complex best; !m_roots.empty() && m_roots.front() != best;) {
        best = m_roots.front();
        for (const double side : {-1.0, 1.0}) {
            const Complex start = best + Complex(0.0, side * m_loop.lobeSpacing());
            const auto near = [&](Complex known) {
                return std::abs(known.imag() - start.imag()) < 0.5 * m_loop.lobeSpacing();
            };
            if (m_searchedAt == m_depth || std::ranges::none_of(m_roots, near)) {
                tryFrom(start);
            }
        }
    }
}

bool RootTracker::agrees() const {
    return !m_roots.empty() &&
           (m_roots.front().real() < 0.0) == (m_crossings.stability(m_depth) == Stability::Stable);
}

std::vector<Complex> RootTracker::rootsAt(double depth) {
    m_depth = depth;
    m_roots.resize(std::min(m_roots.size(), followed));
    for (const Complex root : std::exchange(m_roots, {})) {
        tryFrom(root);
    }
    if (depth > searchEvery * m_searchedAt || !agrees()) {
        searchAfresh();
    }
    climb();
    return agrees() ? m_roots : std::vector<Complex>();
}

} // namespace chatter::chip
