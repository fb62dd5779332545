#include "core/stability/wheel/locus.h"

#include "core/stability/wheel/count.h"
#include "core/stability/wheel/margins.h"
#include "core/stability/wheel/roots.h"

#include <algorithm>
#include <set>

namespace chatter::wheel {
namespace {

using Sample = NyquistPlot::Sample;

constexpr std::size_t maxDrawnPoles = 48;
constexpr double arcSize = 1e3;              ///< |T_o| on a detour, at least: off any scale that shows −1
constexpr Interval detourRadii{1e-10, 1e-4}; ///< waves
constexpr int arcSteps = 16;
constexpr int maxHalvings = 7;      ///< of a step that is not smooth
constexpr double smoothTurn = 0.15; ///< radians in one step, seen from 0 and from −1
constexpr double stepRatio = 2.0;   ///< of distances from a pole, along which the locus is almost straight
constexpr double envelopeSteps = 300.0; ///< over the whole axis, where poles are left out

/// `needed`, and then those where the loop is strongest.
std::set<int> drawnPoles(const Loop& loop, const std::vector<double>& needed) {
    const int most = static_cast<int>(loop.limit());
    std::set<int> drawn{0};
    for (const double waves : needed) {
        drawn.insert(std::min(most, static_cast<int>(std::lround(waves))));
    }
    std::vector<std::pair<double, int>> strengths;
    for (int k = 0; k <= most; ++k) {
        strengths.emplace_back(std::norm(loop.at(Complex(0.0, k))), k);
    }
    std::ranges::sort(strengths, std::greater());
    for (std::size_t i = 0; i < strengths.size() && drawn.size() < maxDrawnPoles; ++i) {
        drawn.insert(strengths[i].second);
    }
    return drawn;
}

/// Its samples' `s` is in waves.
class Tracer {
public:
    explicit Tracer(const Loop& loop) : loop_(loop) {}

    std::vector<Sample> trace(const std::set<int>& poles) {
        const double stride = std::ceil(loop_.limit() / envelopeSteps);
        for (const int pole : poles) {
            skipTo(pole - 0.5, stride);
            pass(pole);
        }
        const double lastMidway = std::floor(loop_.limit() - 0.5) + 0.5;
        skipTo(lastMidway, stride);
        if (poles.contains(static_cast<int>(loop_.limit()))) {
            stepTo(loop_.limit());
        }
        return std::move(samples_);
    }

private:
    [[nodiscard]] double reached() const { return samples_.back().s.imag(); }
    [[nodiscard]] Sample onAxis(double waves) const { return {{0.0, waves}, loop_.openLoop({0.0, waves})}; }

    void skipTo(double waves, double stride) {
        while (!samples_.empty() && reached() < waves) {
            samples_.push_back(onAxis(std::min(waves, reached() + stride)));
        }
    }

    /// From midway before the pole to midway after it.
    void pass(double pole) {
        const double radius = std::clamp(magnitude(loop_.at({0.0, pole})) / (twoPi * arcSize),
                                         detourRadii.low, detourRadii.high);
        if (pole > 0.0) {
            for (double gap = 0.5 / stepRatio; gap > radius; gap /= stepRatio) {
                stepTo(pole - gap);
            }
            stepTo(pole - radius);
        }
        for (int i = pole > 0.0 ? 0 : arcSteps / 2; i <= arcSteps; ++i) {
            const Complex z = Complex(0.0, pole) + std::polar(radius, pi * i / arcSteps - pi / 2.0);
            samples_.push_back({z, loop_.openLoop(z), true});
        }
        for (double gap = radius * stepRatio; gap < 0.5; gap *= stepRatio) {
            stepTo(pole + gap);
        }
        stepTo(pole + 0.5);
    }

    void stepTo(double waves, int halvings = 0) {
        waves = std::min(waves, loop_.limit());
        if (waves <= reached()) {
            return;
        }
        const Sample next = onAxis(waves);
        const Complex last = samples_.back().loop;
        const double turn = std::max(std::abs(std::arg(next.loop * std::conj(last))),
                                     std::abs(std::arg((1.0 + next.loop) * std::conj(1.0 + last))));
        if (turn > smoothTurn && halvings < maxHalvings) {
            stepTo((reached() + waves) / 2.0, halvings + 1);
            stepTo(waves, halvings + 1);
        } else {
            samples_.push_back(next);
        }
    }

    const Loop& loop_;
    std::vector<Sample> samples_;
};

std::vector<Complex> rootsFrom(const Loop& loop, const std::vector<Complex>& starts) {
    constexpr double sameRoot = 1e-6;
    std::vector<Complex> roots;
    for (const Complex start : starts) {
        const std::optional<Complex> root = rootFrom(loop, start);
        if (root && std::ranges::none_of(roots, [&](Complex z) { return magnitude(z - *root) < sameRoot; })) {
            roots.push_back(*root);
        }
    }
    std::ranges::sort(roots, std::greater(), [](Complex z) { return z.real(); });
    return roots;
}

} // namespace

NyquistPlot nyquistPlot(const Loop& loop, double speedRpm) {
    const double speed = angularSpeed(speedRpm);
    NyquistPlot plot;
    std::vector<double> needed;
    const auto crossing = [&](const std::optional<Margin>& margin) -> std::optional<Sample> {
        if (!margin) {
            return std::nullopt;
        }
        needed.push_back(margin->waves);
        const Complex z(0.0, margin->waves);
        return Sample{z * speed, loop.openLoop(z)};
    };
    plot.phaseCrossing = crossing(phaseMargin(loop));
    if (const Classification found = classify(loop, 0); found.stability == Stability::InfinitelyUnstable) {
        needed.push_back(found.waves);
    } else {
        plot.gainCrossing = crossing(gainMargin(loop));
    }
    std::vector<Complex> starts = modalStarts(loop);
    if (const std::optional<Complex> rightmost = rightmostRoot(loop)) {
        needed.push_back(rightmost->imag());
        starts.push_back(*rightmost);
    }

    const std::set<int> poles = drawnPoles(loop, needed);
    plot.loci.push_back(Tracer(loop).trace(poles));
    for (Sample& sample : plot.loci.front()) {
        sample.s *= speed;
    }
    for (const int pole : poles) {
        plot.poles.emplace_back(0.0, pole * speed);
        starts.emplace_back(0.0, pole);
    }
    for (const ScaledMode& mode : loop.modes()) {
        if (mode.upperPole.imag() <= loop.limit()) {
            plot.poles.push_back(mode.upperPole * speed);
        }
    }
    for (const Complex root : rootsFrom(loop, starts)) {
        plot.roots.push_back(root * speed);
    }
    return plot;
}

} // namespace chatter::wheel
