#include "core/stability/wheel/bands.h"

#include "core/stability/wheel/count.h"
#include "core/stability/wheel/roots.h"

#include <algorithm>

namespace chatter::wheel {
namespace {

/// Of neighbouring depths in the first pass. It turns the phase of the contact mean by 1° at most.
constexpr double depthRatio = 1.01;
constexpr double edgeTolerance = 1e-7; ///< of the depth
/// Where more waves than this can form, the growing one changes too often to follow each change. At 100 mm
/// radius that is in cuts under 8 µm, where a band would need a wheel slower than 100 rpm or so.
constexpr double maxFollowedWaves = 500.0;

/// A band too narrow for the first pass lies between depths at which different waves grow. So every change of
/// the growing wave is bisected, not only those between stable and unstable.
class BandSearch {
public:
    BandSearch(const WheelRegeneration& wheel, std::span<const Mode> modes, double speedRpm)
        : wheel_(wheel), modes_(scaledModes(modes, speedRpm)), speedRpm_(speedRpm) {}

    std::vector<StableBand> run(Interval depths) {
        Probe shallow = probe(depths.low, 0);
        if (shallow.stable()) {
            bands_.emplace_back();
        }
        while (shallow.depth < depths.high) {
            const Probe deep = probe(std::min(depths.high, shallow.depth * depthRatio), shallow.found.waves);
            searchBetween(shallow, deep);
            shallow = deep;
        }
        return std::move(bands_);
    }

private:
    struct Probe {
        double depth = 0.0;
        Classification found;

        [[nodiscard]] bool stable() const { return found.stability == Stability::Stable; }
    };

    [[nodiscard]] Loop loopAt(double depth) const { return {wheel_, modes_, speedRpm_, depth}; }
    [[nodiscard]] Probe probe(double depth, int likelyWaves) const {
        return {depth, classify(loopAt(depth), likelyWaves)};
    }

    [[nodiscard]] std::optional<double> chatterHz(const Probe& unstable) const {
        const auto root = rightmostRoot(loopAt(unstable.depth), Complex(0.0, unstable.found.waves));
        return root ? std::optional(root->imag() * spindleHz(speedRpm_)) : std::nullopt;
    }

    void searchBetween(const Probe& shallow, const Probe& deep) {
        const bool waveChanges =
            shallow.found.waves != deep.found.waves && loopAt(deep.depth).limit() < maxFollowedWaves;
        if (shallow.stable() == deep.stable() && !waveChanges) {
            return;
        }
        if (deep.depth - shallow.depth > edgeTolerance * deep.depth) {
            const Probe middle = probe((shallow.depth + deep.depth) / 2.0, shallow.found.waves);
            searchBetween(shallow, middle);
            searchBetween(middle, deep);
        } else if (deep.stable()) {
            bands_.push_back({deep.depth, chatterHz(shallow), {}, {}});
        } else if (shallow.stable()) {
            bands_.back().upper = shallow.depth;
            bands_.back().upperHz = chatterHz(deep);
        }
    }

    const WheelRegeneration& wheel_;
    std::vector<ScaledMode> modes_;
    double speedRpm_;
    std::vector<StableBand> bands_;
};

} // namespace

std::vector<StableBand> stableBands(const WheelRegeneration& wheel, std::span<const Mode> modes,
                                    double speedRpm, Interval depths) {
    return BandSearch(wheel, modes, speedRpm).run(depths);
}

} // namespace chatter::wheel
