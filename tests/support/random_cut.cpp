#include "tests/support/random_cut.h"

#include "core/base/random.h"
#include "core/base/units.h"
#include "core/process/milling/milling.h"
#include "core/process/turning/turning.h"

#include <algorithm>
#include <cmath>

namespace chatter::test {
namespace {

constexpr Interval usualLimits{0.1 * millimetre, 15.0 * millimetre};
/// Run-out over the thickest chip. More would lift teeth out of the cut and so move the limit.
constexpr double mostRunout = 0.04;
/// Noise and run-out lift the teeth out of this much of the chip's thin end. Where that alone lowers the
/// limit by a fifth, the cut chatters below its linear limit, and the limit is no label for it.
constexpr double lostAngle = 0.1;

double logUniform(Random& random, double low, double high) {
    return std::exp(random.uniform(std::log(low), std::log(high)));
}

int wholeNumber(Random& random, int low, int high) {
    return static_cast<int>(random.uniform(low, high + 1));
}

std::vector<Mode> randomModes(Random& random, int directions) {
    std::vector<Mode> modes(static_cast<std::size_t>(wholeNumber(random, 1, 3)));
    int direction = wholeNumber(random, 0, 1);
    for (Mode& mode : modes) {
        mode = {.direction = direction++ % directions == 0 ? Direction::X : Direction::Y,
                .frequencyHz = logUniform(random, 150.0, 3000.0),
                .dampingRatio = random.uniform(0.01, 0.06),
                .stiffness = logUniform(random, 3e6, 5e7)};
    }
    return modes;
}

RandomCut drawTurning(Random& random) {
    RandomCut cut;
    cut.setup.modes = randomModes(random, 1);
    Turning turning;
    turning.kf = random.uniform(400.0, 1600.0) * newtonPerMm2;
    turning.feedPerRev = random.uniform(0.08, 0.3) * millimetre;
    cut.setup.process = turning;
    cut.speedRpm = logUniform(random, 300.0, 4000.0);
    return cut;
}

RandomCut drawMilling(Random& random) {
    RandomCut cut;
    cut.setup.modes = randomModes(random, 2);
    Milling milling;
    milling.teeth = wholeNumber(random, 1, 6);
    milling.diameter = random.uniform(8.0, 40.0) * millimetre;
    milling.radialDepth = milling.diameter * std::min(1.0, random.uniform(0.05, 1.15));
    milling.direction = wholeNumber(random, 0, 1) == 0 ? CutDirection::Up : CutDirection::Down;
    milling.kt = random.uniform(600.0, 2200.0) * newtonPerMm2;
    milling.kn = milling.kt * random.uniform(0.25, 0.5);
    milling.feedPerTooth = random.uniform(0.05, 0.2) * millimetre;
    const Interval arc = cuttingArc(milling);
    const double thickestChip = milling.feedPerTooth * std::sin(std::min(arc.high - arc.low, pi / 2.0));
    milling.runout = random.uniform(0.0, mostRunout) * thickestChip;
    cut.setup.process = milling;
    cut.speedRpm = logUniform(random, 1500.0, 24000.0);
    return cut;
}

RandomCut firstUsualCut(std::uint64_t seed, RandomCut (*draw)(Random&)) {
    Random random(seed);
    while (true) {
        RandomCut cut = draw(random);
        const auto limit = stabilityLimit(cut.setup, cut.speedRpm, usualLimits.high);
        if (!limit || limit->depth < usualLimits.low) {
            continue;
        }
        // An unstable island has stable cuts above it.
        const auto grows = [&](double factor) {
            return growthRate(cut.setup, cut.speedRpm, factor * limit->depth) > 0.0;
        };
        if (std::ranges::all_of(std::initializer_list<double>{1.2, 1.4, 1.7, 2.0}, grows) &&
            growthRate(cut.setup, cut.speedRpm, 0.8 * limit->depth, lostAngle) < 0.0) {
            cut.limit = limit->depth;
            cut.chatterHz = limit->chatterHz;
            return cut;
        }
    }
}

} // namespace

RandomCut randomTurningCut(std::uint64_t seed) {
    return firstUsualCut(seed, drawTurning);
}

RandomCut randomMillingCut(std::uint64_t seed) {
    return firstUsualCut(seed, drawMilling);
}

} // namespace chatter::test
