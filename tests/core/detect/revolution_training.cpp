#include "tests/core/detect/revolution_training.h"

#include "core/base/random.h"
#include "core/base/units.h"
#include "core/signal/channel_choice.h"
#include "tests/support/random_cut.h"

#include <cmath>

namespace chatter::test {

TurnedCut turnedCut(const Setup& setup, const CutPlan& plan, bool unstable) {
    Simulation simulation(setup, plan);
    const std::vector<std::string> names{"x", "y"};
    const std::vector<std::size_t> chosen = chooseChannels(simulation.info(), names);
    const std::vector<Channel>& channels = simulation.info().channels;
    const double seconds = 2.0 * plan.airTime + plan.cutTime.value_or(0.0) + plan.rampTime;
    return {.plan = plan,
            .stream = {plan.rateHz, {channels[chosen[0]], channels[chosen[1]]}},
            .signal = simulation.next(static_cast<std::size_t>(seconds * plan.rateHz)).select(chosen),
            .unstable = unstable};
}

std::vector<LabelledWindow> trainingWindows(const TurnedCut& cut) {
    const DetectorMethod& method = detectorMethod("revolution");
    const Tuning tuning = tuningOf(method, {});
    std::vector<Reading> readings;
    method.create(cut.stream, {cut.plan.speedRpm, 1}, tuning)->push(cut.signal, readings);

    const double cutTime = cut.plan.cutTime.value_or(0.0);
    std::vector<LabelledWindow> windows;
    for (const Reading& reading : readings) {
        const double part = (reading.time - cut.plan.airTime) / cutTime;
        if ((!cut.unstable || (part > 0.5 && part < 1.0)) && method.decide(reading.features, tuning)) {
            windows.push_back({reading.features, cut.unstable});
        }
    }
    for (LabelledWindow& window : windows) {
        window.weight = 1.0 / static_cast<double>(windows.size());
    }
    return windows;
}

Tuning trainShippedWeights() {
    // Apart from the seeds of the benchmarks, which score these weights.
    constexpr std::uint64_t firstSeed = 900'000;
    constexpr std::uint64_t cuts = 60;

    std::vector<LabelledWindow> windows;
    for (std::uint64_t seed = firstSeed; seed < firstSeed + cuts; ++seed) {
        const RandomCut drawn = randomTurningCut(seed);
        Random random(~seed);
        const bool unstable = seed % 2 == 0;
        const double revolution = 1.0 / spindleHz(drawn.speedRpm);
        CutPlan plan{.speedRpm = drawn.speedRpm,
                     .depth = drawn.limit * (unstable ? random.uniform(1.3, 2.0) : random.uniform(0.3, 0.9)),
                     .rateHz = 12'800.0,
                     .seed = seed,
                     .airTime = 12.0 * revolution,
                     .rampTime = random.uniform(0.02, 0.3),
                     .processNoise = random.uniform(0.01, 0.08),
                     .sensorNoise = std::pow(10.0, random.uniform(-3.0, 0.0))};
        // An unstable cut has the time to grow a hundredfold.
        plan.cutTime =
            30.0 * revolution +
            (unstable ? std::log(100.0) / growthRate(drawn.setup, plan.speedRpm, plan.depth) : 0.0);
        const std::vector<LabelledWindow> more = trainingWindows(turnedCut(drawn.setup, plan, unstable));
        windows.insert(windows.end(), more.begin(), more.end());
    }
    return detectorMethod("revolution").fit(windows, {});
}

} // namespace chatter::test
