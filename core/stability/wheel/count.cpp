#include "core/stability/wheel/count.h"

#include <algorithm>
#include <limits>

namespace chatter::wheel {
namespace {

/// In waves. A stretch this short that is still undecided has a root on the line, to rounding.
constexpr double shortest = 1e-10;
/// So few places where W may be real are quicker looked at one by one than by halving the stretch.
constexpr double fewWaves = 6.0;

/// A root is where W = (1 − L) e^(−2πz) is 1. So the roots right of a line are the poles there, plus the net
/// number of times W crosses the real axis beyond 1 along it. Stretches of the line are halved until a disc
/// around L shows that W stays inside the unit circle, off the positive real axis, or outside the circle.
class LineScan {
public:
    LineScan(const Loop& loop, double x) : loop_(loop), x_(x), threshold_(std::expm1(twoPi * x)) {}

    RootCount run() {
        if (-loop_.at(x_).real() > threshold_) {
            count_.roots = std::arg(1.0 - loop_.at({x_, shortest})) < twoPi * shortest ? 1 : -1;
        }
        for (const ScaledMode& mode : loop_.modes()) {
            for (const Complex pole : {mode.upperPole, mode.lowerPole}) {
                count_.roots += pole.real() > x_ && std::abs(pole.imag()) <= loop_.rootLimit() ? 1 : 0;
            }
        }
        // No disc is small where a mode resonates, so halving would only find its way there slowly.
        const double end = loop_.rootLimit();
        const double resonance = loop_.modes().front().upperPole.imag();
        double low = shortest;
        for (const double offset : {-2.0, -0.5, 0.0, 0.5, 2.0, end}) {
            if (const double high = std::min(resonance + offset, end); high > low) {
                visit(low, high);
                low = high;
            }
        }
        return count_;
    }

private:
    void visit(double low, double high) {
        const Disc disc = loop_.enclose(x_, low, high);
        const Complex rest = 1.0 - disc.centre;
        const double size = magnitude(rest);
        // |1 − L| − e^(2πx), keeping its digits where L is tiny.
        const double excess = (std::norm(disc.centre) - 2.0 * disc.centre.real()) / (size + 1.0) - threshold_;
        const bool last = high - low < shortest;
        const double radius = last ? 0.0 : disc.radius;
        if (excess + radius <= 0.0 || std::isnan(excess)) {
            return;
        }
        const double middle = (low + high) / 2.0;
        if (high - low < finest_) {
            finest_ = high - low;
            count_.closest = middle;
        }
        if (radius < size) {
            // Where the disc is the greater doubt, the tangent does for the angle, and is much quicker.
            const double tangent = rest.imag() / rest.real();
            const double error = std::abs(tangent * tangent * tangent) * (1.0 / 3.0);
            const bool slight = rest.real() > 0.0 && 4.0 * error * size < radius && excess <= radius;
            // W is real and positive only within `spread` of k + `shift`, for whole k.
            const double shift = (slight ? tangent : std::arg(rest)) * (1.0 / twoPi);
            const double spread =
                (angularRadius(radius, size) + (slight ? error : 0.0)) * (1.0 / twoPi) + shortest / 4.0;
            const double first = std::ceil(low - shift - spread);
            const double final = std::floor(high - shift + spread);
            if (first > final) {
                return;
            }
            if (excess > radius) {
                const double before = low < first + shift - spread ? first - 1.0 : turnsAt(low, rest, shift);
                const double after = high > final + shift + spread ? final : turnsAt(high, rest, shift);
                record(static_cast<int>(after - before), excess, (first + final) / 2.0 + shift);
                return;
            }
            if (final - first < fewWaves && !last && spread < std::min(0.25, (high - low) / 4.0)) {
                for (double k = first; k <= final; ++k) {
                    visit(std::max(low, k + shift - spread), std::min(high, k + shift + spread));
                }
                return;
            }
        }
        if (!last) {
            visit(low, middle);
            visit(middle, high);
        }
    }

    /// Whole clockwise turns of W, on the branch where `rest` has the phase `shift`.
    [[nodiscard]] double turnsAt(double waves, Complex rest, double shift) const {
        const double change = std::arg((1.0 - loop_.at({x_, waves})) * std::conj(rest)) / twoPi;
        return std::floor(waves - shift - change);
    }

    void record(int crossings, double excess, double waves) {
        count_.roots += 2 * crossings;
        if (crossings > 0 && excess > greatest_) {
            greatest_ = excess;
            count_.strongest = waves;
        }
    }

    const Loop& loop_;
    double x_;
    double threshold_;
    RootCount count_;
    double greatest_ = 0.0;
    double finest_ = std::numeric_limits<double>::infinity();
};

/// The least k from `first` to `last` with Re L(ik) < 0.
std::optional<int> enclosingArc(const Loop& loop, int first, int last) {
    if (last - first < fewWaves) {
        for (int k = first; k <= last; ++k) {
            if (loop.at(Complex(0.0, k)).real() < 0.0) {
                return k;
            }
        }
        return std::nullopt;
    }
    const Disc disc = loop.enclose(0.0, first, last);
    if (disc.centre.real() < -disc.radius) {
        return first;
    }
    if (disc.centre.real() >= disc.radius) {
        return std::nullopt;
    }
    const int middle = (first + last) / 2;
    const std::optional<int> lower = enclosingArc(loop, first, middle);
    return lower ? lower : enclosingArc(loop, middle + 1, last);
}

} // namespace

RootCount countRoots(const Loop& loop, double x) {
    return LineScan(loop, x).run();
}

Classification classify(const Loop& loop, int likelyWaves) {
    const int most = static_cast<int>(loop.limit());
    if (likelyWaves <= most && loop.at(Complex(0.0, likelyWaves)).real() < 0.0) {
        return {Stability::InfinitelyUnstable, likelyWaves};
    }
    if (const std::optional<int> waves = enclosingArc(loop, 0, most)) {
        return {Stability::InfinitelyUnstable, *waves};
    }
    const RootCount count = countRoots(loop, 0.0);
    if (count.roots > 0) {
        return {Stability::Unstable, static_cast<int>(std::lround(count.strongest))};
    }
    return {Stability::Stable, 0};
}

} // namespace chatter::wheel
