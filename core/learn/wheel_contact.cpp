// Wheel regeneration, by the root beside each whole number of waves.
#include "core/learn/contact.h"
#include "core/process/wheel/wheel.h"
#include "core/stability/wheel/loop.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace chatter::learn {
namespace {

/// In 1/s. Waves that take 100 s to grow e-fold do not show within a pass.
constexpr double noticedGrowth = 0.01;

struct WheelRoot {
    double factor = INFINITY; ///< on the loop, at which it grows that fast
    double waves = 0.0;
};

/// The factor c at which |1 − c L| reaches the growth of a revolution, whose square is 1 + `rise`.
double factorToGrow(wheel::Complex loop, double rise) {
    const double size = std::norm(loop) + 1e-300;
    return (loop.real() + std::sqrt(loop.real() * loop.real() + size * rise)) / size;
}

Onset wheelOnset(const wheel::Loop& loop, double speedRpm, double highestHz) {
    constexpr int refinements = 2;
    // Refining seldom lowers a root's factor by more.
    constexpr double promising = 2.5;
    // Bounds the work. A wheel at 100 rpm has this many at 1 kHz.
    constexpr double mostWaves = 600.0;
    constexpr double farthestMargin = 20.0;
    const double turnHz = spindleHz(speedRpm);
    const double rise = std::expm1(2.0 * noticedGrowth / turnHz);
    std::array<WheelRoot, 2> best;
    for (auto whole = static_cast<int>(std::min({loop.limit(), 1.5 * highestHz / turnHz, mostWaves}));
         whole > 0; --whole) {
        wheel::Complex value = loop.at({0.0, static_cast<double>(whole)});
        WheelRoot root{factorToGrow(value, rise), static_cast<double>(whole)};
        for (int turn = 0; turn < refinements && root.factor < promising * best[0].factor; ++turn) {
            root.waves = whole + std::arg(1.0 - root.factor * value) / twoPi;
            value = loop.at({0.0, root.waves});
            root.factor = factorToGrow(value, rise);
        }
        if (root.factor < best[1].factor) {
            best = root.factor < best[0].factor ? std::array{root, best[0]} : std::array{best[0], root};
        }
    }
    const double share = std::isfinite(best[1].factor) ? best[0].factor / best[1].factor : 0.0;
    return {static_cast<float>(std::clamp(std::log(best[0].factor), -farthestMargin, farthestMargin)),
            static_cast<float>(best[0].waves * turnHz), static_cast<float>(best[1].waves * turnHz),
            static_cast<float>(share / 2.0)};
}

class WheelContact final : public Contact {
public:
    explicit WheelContact(const Setup& setup) : wheel_(setup.process.as<WheelRegeneration>()) {
        wheel_.dulling = dullingCoefficient(wheel_);
    }

    [[nodiscard]] bool proportional() const override { return false; }
    [[nodiscard]] float loadAt(double depth) const override {
        return depth < wheel_.radius ? 0.0F : INFINITY;
    }

    void solve(const Draw& draw, std::span<const Probe> probes, std::span<Onset> onsets) const override {
        std::vector<Mode> modes;
        modes.reserve(draw.count);
        for (const DrawnMode& mode : draw.modes()) {
            modes.push_back({Direction::X, mode.hz, mode.damping, 1.0 / mode.compliance});
        }
        const double highestHz = std::ranges::max(draw.modes(), {}, &DrawnMode::hz).hz;
        std::vector<wheel::ScaledMode> scaled;
        for (std::size_t i = 0; i < probes.size(); ++i) {
            const Probe& probe = probes[i];
            if (i == 0 || probe.speedRpm != probes[i - 1].speedRpm) {
                scaled = wheel::scaledModes(modes, probe.speedRpm);
            }
            onsets[i] = probe.load > 0.0F ? Onset{.margin = -probe.load}
                                          : wheelOnset({wheel_, scaled, probe.speedRpm, probe.depth},
                                                       probe.speedRpm, highestHz);
        }
    }

    [[nodiscard]] double cost(std::size_t probes) const override { return 1.5 * static_cast<double>(probes); }

private:
    WheelRegeneration wheel_;
};

} // namespace

std::unique_ptr<Contact> makeWheelContact(const Setup& setup) {
    return std::make_unique<WheelContact>(setup);
}

} // namespace chatter::learn
