// Chip regeneration by the mean force of the edges.
#include "core/learn/contact.h"
#include "core/learn/lobes.h"
#include "core/process/edge_slices.h"
#include "core/process/engagement.h"
#include "core/stability/chip/edges.h"
#include "core/stability/chip/traits.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace chatter::learn {
namespace {

/// Of one edge, times their number. A wheel's grits move in one direction, which is a draw's x.
MeanForce meanForceOf(const Cutter& cutter, const chip::ForceMatrix& force) {
    const auto part = [&](std::size_t row, std::size_t column) {
        return static_cast<float>(force.at(row).at(column).real() * cutter.edges);
    };
    if (cutter.flexibleIn) {
        return {.xx = part(indexOf(*cutter.flexibleIn), indexOf(*cutter.flexibleIn))};
    }
    return {part(0, 0), part(0, 1), part(1, 0), part(1, 1)};
}

double sizeOf(const MeanForce& force) {
    return std::hypot(std::hypot(force.xx, force.xy), std::hypot(force.yx, force.yy));
}

/// The whole, and the part of it that comes of the radial coefficient.
struct SplitForce {
    MeanForce whole;
    MeanForce radial;

    explicit SplitForce(const chip::Edges& edges) : whole(meanForceOf(edges.cutter(), edges.meanForce())) {
        if (Cutter cutter = edges.cutter(); cutter.contact != ContactKind::Continuous) {
            cutter.law.kt = cutter.law.ka = 0.0;
            radial = meanForceOf(cutter, chip::forceHarmonics(cutter, 1, 0).front());
        }
    }

    [[nodiscard]] MeanForce with(float radialFactor) const {
        const float more = radialFactor - 1.0F;
        return {whole.xx + more * radial.xx, whole.xy + more * radial.xy, whole.yx + more * radial.yx,
                whole.yy + more * radial.yy};
    }
};

class LobeContact final : public Contact {
public:
    explicit LobeContact(std::span<const Setup> setups) : edges_(setups.front()), cutter_(edges_.cutter()) {
        constexpr float mostWaves = 60.0F;
        for (const Setup& setup : setups) {
            forces_.emplace_back(chip::Edges(setup));
        }
        for (float step = 0.0F; !isPlain() && step < mostWaves * Regeneration::stepsPerWave; ++step) {
            const double waves = step / Regeneration::stepsPerWave;
            regeneration_.emplace_back(edges_.regeneration({0.0, waves * edges_.count()}) / edges_.count());
        }
        if (const ForceLaw& law = cutter_.law; law.damping > 0.0 && cutter_.diameter) {
            // Exact in turning. In milling it is taken to act along the cutting force.
            const double stiffness =
                cutter_.contact == ContactKind::Continuous ? law.kn : std::hypot(law.kt, law.kn);
            damping_ =
                static_cast<float>(2.0 * cutter_.edges * law.damping / (stiffness * *cutter_.diameter));
        }
    }

    [[nodiscard]] bool proportional() const override { return true; }

    /// A corner takes another force than a straight edge of its height.
    [[nodiscard]] float loadAt(double depth) const override {
        if (depth >= deepestCut(cutter_)) {
            return INFINITY;
        }
        if (cutter_.shape.cornerRadius > 0.0) {
            const auto force = chip::toothHarmonics(cutter_, slicesOf(cutter_, {0.0, depth}), 1, 0).stiffness;
            depth = sizeOf(meanForceOf(cutter_, force.front())) / sizeOf(forces_.front().whole);
        }
        return static_cast<float>(std::log(std::max(depth, 1e-12)));
    }

    void solve(const Draw& draw, std::span<const Probe> probes, std::span<Onset> onsets) const override {
        const auto which = static_cast<std::size_t>(draw.engagement * static_cast<float>(forces_.size()));
        Lobes lobes(draw.modes(), forces_[std::min(which, forces_.size() - 1)].with(draw.radialForce));
        for (std::size_t i = 0; i < probes.size(); ++i) {
            const Probe& probe = probes[i];
            const auto period = static_cast<float>(secondsPerMinute / (probe.speedRpm * cutter_.edges));
            float gain = isPlain() ? lobes.cross(period)
                                   : lobes.cross(period, {regeneration_, damping_ * draw.processDamping});
            Onset& onset = onsets[i];
            if (probe.wantsTone) {
                const auto [first, second] = lobes.strongest(gain);
                const float share = second.hz > 0.0F ? second.gain / gain : 0.0F;
                onset = {.hz = first.hz, .rivalHz = second.hz, .rivalShare = share * share / 2.0F};
            }
            if (cutter_.law.exponent != 1.0) {
                gain *= static_cast<float>(cutter_.chipGain(probe.speedRpm));
            }
            onset.margin = -std::log(gain) - probe.load;
        }
    }

    [[nodiscard]] double cost(std::size_t probes) const override {
        return 2.0 + (isPlain() ? 0.05 : 0.5) * static_cast<double>(probes);
    }

private:
    [[nodiscard]] bool isPlain() const { return cutter_.even && cutter_.law.damping == 0.0; }

    chip::Edges edges_;
    const Cutter& cutter_;
    std::vector<SplitForce> forces_;
    std::vector<std::complex<float>> regeneration_;
    float damping_ = 0.0F;
};

} // namespace

std::unique_ptr<Contact> makeLobeContact(std::span<const Setup> setups) {
    return std::make_unique<LobeContact>(setups);
}

} // namespace chatter::learn
