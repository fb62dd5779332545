#include "core/process/engagement.h"

#include "core/base/random.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chatter {
namespace {

/// Listed pitches are rounded, and may miss a whole turn by a little.
void takePitches(Cutter& cutter, std::vector<double> pitches) {
    const double sum = std::accumulate(pitches.begin(), pitches.end(), 0.0);
    for (double& pitch : pitches) {
        pitch *= twoPi / sum;
    }
    cutter.even = std::ranges::adjacent_find(pitches, std::not_equal_to()) == pitches.end();
    cutter.pitches = std::move(pitches);
}

/// In mean pitches. A random wheel has each grit moved by up to half of one.
std::vector<double> gritPitches(const GritRegeneration& wheel) {
    if (!wheel.pitches.empty()) {
        return wheel.pitches;
    }
    std::vector<double> pitches(static_cast<std::size_t>(wheel.grits), 1.0);
    if (wheel.pitchSeed) {
        Random random(static_cast<std::uint64_t>(*wheel.pitchSeed));
        for (std::size_t grit = 0; grit < pitches.size(); ++grit) {
            const double move = random.uniform(-0.5, 0.5);
            pitches[grit] -= move;
            pitches[(grit + pitches.size() - 1) % pitches.size()] += move;
        }
    }
    return pitches;
}

} // namespace

Cutter cutterOf(const Milling& milling, std::span<const Mode> modes) {
    Cutter cutter{.modes = {modes.begin(), modes.end()},
                  .arc = cuttingArc(milling),
                  .kt = milling.kt,
                  .kn = milling.kn};
    takePitches(cutter, toothPitches(milling));
    return cutter;
}

Cutter cutterOf(const GritRegeneration& wheel, std::span<const Mode> modes) {
    Cutter cutter{.modes = {modes.begin(), modes.end()},
                  .arc = cuttingArc(wheel),
                  .kt = wheel.kt,
                  .kn = wheel.kn,
                  .forceExponent = wheel.forceExponent,
                  .feed = wheel.feed.value_or(0.0),
                  .referenceChip = wheel.referenceChip};
    for (Mode& mode : cutter.modes) {
        mode.direction = Direction::Y;
    }
    takePitches(cutter, gritPitches(wheel));
    if (wheel.pitchScatter.value_or(0.0) > 0.0) {
        cutter.pitchScatter = wheel.pitchScatter;
        cutter.even = false;
    }
    return cutter;
}

std::optional<Cutter> cutterOf(const Setup& setup) {
    if (const auto* milling = std::get_if<Milling>(&setup.process)) {
        return cutterOf(*milling, setup.modes);
    }
    if (const auto* wheel = std::get_if<GritRegeneration>(&setup.process)) {
        return cutterOf(*wheel, setup.modes);
    }
    return std::nullopt;
}

double chipGain(const Cutter& cutter, double speedRpm) {
    const double chip = cutter.feed / (spindleHz(speedRpm) * static_cast<double>(cutter.pitches.size()));
    return cutter.forceExponent * std::pow(chip / cutter.referenceChip, cutter.forceExponent - 1.0);
}

} // namespace chatter
