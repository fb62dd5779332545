#include "core/stability/wheel/roots.h"

#include "core/stability/wheel/count.h"

#include <algorithm>

namespace chatter::wheel {
namespace {

constexpr int maxNewtonSteps = 30;
constexpr double settledStep = 1e-8; ///< the error is then about its square
constexpr double longestStep = 0.3;  ///< near a mode, in waves: roots lie about 1 apart
constexpr int maxScans = 80;         ///< enough to bisect to rounding

/// Roots whose real parts are closer than this to `x` are tied with it.
double tie(double x) {
    return 1e-5 * std::abs(x) + 1e-14;
}

Complex nearestPole(const Loop& loop, Complex z) {
    return std::ranges::min(loop.modes(), {},
                            [z](const ScaledMode& mode) { return std::norm(z - mode.upperPole); })
        .upperPole;
}

Complex newtonStep(const Loop& loop, Complex z) {
    const auto [value, slope] = loop.tangentAt(z);
    const Complex rest = 1.0 - value;
    if (std::norm(slope) < pi * pi * std::norm(rest)) {
        // L changes slowly, so 2πz − ln(1 − L) is almost straight.
        const double turns = z.imag() - std::arg(rest) / twoPi;
        const Complex miss(twoPi * z.real() - std::log1p(std::norm(value) - 2.0 * value.real()) / 2.0,
                           twoPi * (turns - std::rint(turns)));
        return miss * inverse(twoPi + slope * inverse(rest));
    }
    // The equation times (z − pole), which is smooth at that pole.
    const Complex delayed = regeneration(z);
    const Complex miss = delayed + value;
    const Complex step =
        miss * inverse(twoPi * (delayed + 1.0) + slope + miss * inverse(z - nearestPole(loop, z)));
    return step * std::min(1.0, longestStep / magnitude(step));
}

/// Keeps the root if it is right of `best`, and says so.
bool improve(std::optional<Complex>& best, const Loop& loop, Complex start) {
    const std::optional<Complex> root = rootFrom(loop, start);
    if (!root || (best && root->real() <= best->real() + tie(best->real()) / 2.0)) {
        return false;
    }
    best = root;
    return true;
}

bool improveFromModes(std::optional<Complex>& best, const Loop& loop) {
    bool improved = false;
    for (const Complex start : modalStarts(loop)) {
        improved = improve(best, loop, start) || improved;
    }
    return improved;
}

} // namespace

std::optional<Complex> rootFrom(const Loop& loop, Complex start) {
    Complex z = start;
    for (int i = 0; i < maxNewtonSteps; ++i) {
        const Complex step = newtonStep(loop, z);
        z -= step;
        if (!std::isfinite(std::norm(z))) {
            break;
        }
        if (std::norm(step) < settledStep * settledStep) {
            const double waves = std::abs(z.imag());
            return waves <= loop.rootLimit() ? std::optional(Complex(z.real(), waves)) : std::nullopt;
        }
    }
    return std::nullopt;
}

std::vector<Complex> modalStarts(const Loop& loop) {
    std::vector<Complex> starts;
    for (const ScaledMode& mode : loop.modes()) {
        if (mode.upperPole.imag() < loop.limit() + 1.0) {
            // Just beside the pole: Newton's first step from there is the pole's first-order shift.
            starts.push_back(mode.upperPole - 1e-3 * mode.upperPole.real());
        }
    }
    return starts;
}

std::optional<Complex> rightmostRoot(const Loop& loop, std::optional<Complex> likely) {
    std::optional<Complex> best;
    if (!likely || !improve(best, loop, *likely)) {
        improve(best, loop, 0.0);
        improve(best, loop, {0.0, std::floor(loop.limit())});
        improveFromModes(best, loop);
    }
    // Each scan either confirms the best root or points at a better one. Where Newton's method does not reach
    // that, the line closes in on it by bisection.
    bool confirming = best.has_value();
    double line = best ? best->real() + tie(best->real()) : -1.0;
    double left = line;
    std::optional<double> right;
    for (int scan = 0; scan < maxScans; ++scan) {
        const RootCount count = countRoots(loop, line);
        if (count.roots > 0) {
            left = line;
        } else if (confirming) {
            break;
        } else {
            right = line;
        }
        const bool improved = improve(best, loop, {line, count.strongest}) ||
                              improve(best, loop, {line, count.closest}) || improveFromModes(best, loop);
        confirming = improved && best->real() + tie(best->real()) >= left;
        if (confirming) {
            line = best->real() + tie(best->real());
        } else if (!right) {
            line = left + std::max(std::abs(left), 1e-3);
        } else if (*right - left > tie(left)) {
            line = (left + *right) / 2.0;
        } else {
            break; // What is counted there is a root just past the filter limit.
        }
    }
    return best;
}

} // namespace chatter::wheel
