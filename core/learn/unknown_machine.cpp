#include "core/learn/unknown_machine.h"

#include "core/process/milling/milling.h"
#include "core/process/turning/turning.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr double someCoefficient = 1000.0 * newtonPerMm2;
constexpr double someDiameter = 16.0 * millimetre;
constexpr double someFeed = 0.1 * millimetre;
constexpr double fastestLatheRpm = 5000.0;
constexpr double radialShare = 0.37;

/// Tones that are further apart come of two modes.
std::vector<double> distinctTones(std::span<const Observation> cuts) {
    constexpr double oneMode = 0.2;
    constexpr std::size_t most = 3;
    std::vector<double> tones;
    for (const Observation& cut : cuts) {
        const auto alike = [&](double hz) { return std::abs(std::log(hz / *cut.chatterHz)) < oneMode; };
        if (cut.chatterHz && tones.size() < most && std::ranges::none_of(tones, alike)) {
            tones.push_back(*cut.chatterHz);
        }
    }
    return tones;
}

struct UnknownMachine {
    Setup setup;
    LearningOptions options;
};

UnknownMachine unknownMachine(std::span<const Observation> cuts, int teeth) {
    constexpr double damping = 0.03;
    // So wide in stiffness that either direction may be the only one that matters.
    constexpr ModeSpread spread{0.06, 0.45, 1.3};
    constexpr double overFloor = 1.2;
    const bool lathe = teeth == 1 && cuts.front().speedRpm < fastestLatheRpm;
    // The bottom of a lobe lies at 2kζ / K. In milling the edges in the cut take the place of the one, with
    // about this share of their force.
    const double force = lathe ? someCoefficient : 0.2 * teeth * someCoefficient;
    UnknownMachine machine;
    machine.options.unforeseenPeak = 0.3;
    machine.setup.uncertainty.cutting = 0.6;
    for (const double hz : distinctTones(cuts)) {
        // A lathe chatters above its mode.
        Mode mode{.frequencyHz = lathe ? hz / (1.0 + damping) : hz,
                  .dampingRatio = damping,
                  .stiffness = force * unknownDepth / (2.0 * damping * overFloor),
                  .spread = spread};
        machine.setup.modes.push_back(mode);
        if (!lathe) {
            mode.direction = Direction::Y;
            machine.setup.modes.push_back(mode);
        }
    }
    if (lathe) {
        machine.setup.process = Turning{.kf = someCoefficient, .feedPerRev = someFeed};
        return machine;
    }
    for (const double immersion : {0.15, 0.35, 0.55, 0.8, 1.0}) {
        for (const CutDirection direction : {CutDirection::Down, CutDirection::Up}) {
            // A narrow cut chatters only if it is deeper, and the depth is the same for all.
            const double kt = someCoefficient / (2.0 * immersion);
            machine.setup.process = Milling{.teeth = teeth,
                                            .diameter = someDiameter,
                                            .radialDepth = immersion * someDiameter,
                                            .direction = direction,
                                            .kt = kt,
                                            .kn = radialShare * kt,
                                            .feedPerTooth = someFeed};
            machine.options.engagements.push_back(machine.setup);
        }
    }
    return machine;
}

} // namespace

Belief beliefInUnknownMachine(std::vector<Observation> cuts, int teeth, const std::stop_token& stop) {
    // Whoever chose the depth thought that it might do, and a much deeper cut is past curing by speed.
    constexpr double mostExcess = 2.3;
    const UnknownMachine machine = unknownMachine(cuts, teeth);
    const auto first = std::ranges::find(cuts, Outcome::Chatter, &Observation::outcome);
    cuts.push_back(
        {.outcome = Outcome::Stable, .speedRpm = first->speedRpm, .depth = unknownDepth / mostExcess});
    return {machine.setup, std::move(cuts), machine.options, stop};
}

} // namespace chatter
