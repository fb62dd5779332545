#include "tests/support/random_cutter.h"

#include "core/base/random.h"
#include "core/process/milling/milling.h"

#include <cstdlib>
#include <numeric>

namespace chatter::test {
namespace {

bool oneIn(Random& random, unsigned count) {
    return random.bits() % count == 0;
}

std::vector<Mode> modesOfTwoBodies(Random& random) {
    std::vector<Mode> modes(1 + random.bits() % 5);
    const std::uint64_t first = random.bits() % 2;
    for (std::size_t i = 0; i < modes.size(); ++i) {
        modes[i] = {.direction =
                        i == 2 ? Direction::Z : std::array{Direction::X, Direction::Y}[(first + i) % 2],
                    .frequencyHz = random.uniform(400.0, 1800.0),
                    .dampingRatio = random.uniform(0.015, 0.05),
                    .stiffness = random.uniform(5e6, 3e7),
                    .body = oneIn(random, 3) ? Body::Workpiece : Body::Tool};
    }
    return modes;
}

void shapeTeeth(Random& random, Milling& milling) {
    const auto teeth = static_cast<std::size_t>(milling.teeth);
    if (oneIn(random, 6)) {
        milling.edgeAngle = random.uniform(30.0, 80.0) * degree;
    } else {
        const double helix = random.uniform(20.0, 45.0) * degree;
        milling.helices.resize(oneIn(random, 4) ? teeth : 1);
        for (double& each : milling.helices) {
            each = helix + random.uniform(-4.0, 4.0) * degree;
        }
    }
    if (oneIn(random, 3)) {
        milling.cornerRadius = milling.diameter * std::min(0.5, random.uniform(0.05, 0.7));
    }
    if (oneIn(random, 3)) {
        milling.pitches.resize(teeth);
        for (double& pitch : milling.pitches) {
            pitch = random.uniform(0.85, 1.15);
        }
        const double sum = std::reduce(milling.pitches.begin(), milling.pitches.end());
        for (double& pitch : milling.pitches) {
            pitch *= twoPi / sum;
        }
    }
}

} // namespace

CutterAtSpeed randomCutter(std::uint64_t seed) {
    Random random(seed);
    Milling milling{.teeth = static_cast<int>(2 + random.bits() % 4),
                    .diameter = random.uniform(8.0, 25.0) * millimetre,
                    .direction = oneIn(random, 2) ? CutDirection::Up : CutDirection::Down,
                    .kt = random.uniform(600.0, 2200.0) * newtonPerMm2,
                    .feedPerTooth = random.uniform(0.05, 0.15) * millimetre};
    milling.radialDepth = milling.diameter * std::min(1.0, random.uniform(0.08, 1.15));
    milling.kn = milling.kt * random.uniform(0.2, 0.5);
    milling.ka = milling.kt * random.uniform(0.1, 0.3);
    milling.kte = random.uniform(0.0, 25.0) * newtonPerMm;
    milling.kne = random.uniform(0.0, 25.0) * newtonPerMm;
    milling.feedAngle = oneIn(random, 2) ? random.uniform(-pi, pi) : 0.0;
    milling.processDamping = oneIn(random, 3) ? random.uniform(0.5e5, 3e5) : 0.0;
    shapeTeeth(random, milling);
    CutterAtSpeed cut{.setup = {.name = "Random", .modes = modesOfTwoBodies(random), .process = milling}};
    cut.speedRpm = 3000.0 * std::pow(20'000.0 / 3000.0, random.uniform(0.0, 1.0));
    return cut;
}

std::vector<std::uint64_t> seeds(std::size_t usualCount) {
    const auto given = [](const char* name, std::uint64_t usual) {
        const char* text = std::getenv(name);
        return text != nullptr ? std::stoull(text) : usual;
    };
    std::vector<std::uint64_t> all(given("CHATTER_SEEDS", usualCount));
    std::iota(all.begin(), all.end(), given("CHATTER_FIRST_SEED", 1));
    return all;
}

} // namespace chatter::test
