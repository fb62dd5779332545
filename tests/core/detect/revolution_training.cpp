#include "tests/core/detect/revolution_training.h"

#include "core/base/random.h"
#include "core/base/units.h"
#include "core/detect/revolution/cut_phases.h"
#include "core/detect/revolution/perceptron.h"
#include "core/signal/channel_choice.h"
#include "tests/support/random_cut.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace chatter::test {
namespace {

struct Ranges {
    Interval shareOfLimit;
    Interval processNoise;
    Interval sensorNoise;
    std::optional<Interval> ringing;
};

Ranges rangesOf(TurningKind kind) {
    switch (kind) {
    case TurningKind::Stable:
        return {{0.3, 0.9}, {0.01, 0.08}, {1e-3, 1.0}};
    case TurningKind::NearLimit:
        return {{0.8, 0.95}, {0.04, 0.1}, {1e-3, 1.0}};
    case TurningKind::FaintTone:
        return {{0.3, 0.7}, {0.002, 0.01}, {2e-4, 0.05}, Interval{0.005, 0.03}};
    case TurningKind::Ringing:
        return {{0.3, 0.7}, {0.002, 0.02}, {2e-4, 0.05}, Interval{0.08, 0.25}};
    case TurningKind::Irregular:
        return {{0.3, 0.7}, {0.002, 0.02}, {2e-4, 0.05}, Interval{1.2, 3.0}};
    case TurningKind::Unstable:
        break;
    }
    return {{1.3, 2.0}, {0.01, 0.08}, {1e-3, 1.0}};
}

} // namespace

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

TurnedCut withRinging(TurnedCut cut, const Ringing& ringing) {
    constexpr double wanderHz = 2.3;
    const CutPlan& plan = cut.plan;
    const double exit = plan.airTime + plan.cutTime.value_or(0.0);
    const auto engaged = [&](double since) { return std::clamp(since / plan.rampTime, 0.0, 1.0); };
    for (std::size_t channel = 0; channel < 2; ++channel) {
        const std::span<double> values = cut.signal.channel(channel);
        const auto meanOf = [&](double from, double to) {
            const auto part = values.subspan(static_cast<std::size_t>(from * plan.rateHz),
                                             static_cast<std::size_t>((to - from) * plan.rateHz));
            return std::reduce(part.begin(), part.end()) / static_cast<double>(part.size());
        };
        const double deflection = meanOf(plan.airTime + plan.rampTime, exit) - meanOf(0.0, plan.airTime);
        double index = 0.0;
        for (double& value : values) {
            const double time = index++ / plan.rateHz;
            value += ringing.share * deflection * (engaged(time - plan.airTime) - engaged(time - exit)) *
                     (1.0 + ringing.wander * std::sin(twoPi * wanderHz * time)) *
                     std::sin(twoPi * ringing.hz * time);
        }
    }
    return cut;
}

TurnedCut drawnCut(TurningKind kind, std::uint64_t seed, std::optional<double> toneShare) {
    const RandomCut drawn = randomTurningCut(seed);
    Random random(~seed);
    const auto uniform = [&](Interval range) { return random.uniform(range.low, range.high); };
    const auto logUniform = [&](Interval range) {
        return std::exp(uniform({std::log(range.low), std::log(range.high)}));
    };
    const Ranges ranges = rangesOf(kind);
    const bool unstable = kind == TurningKind::Unstable;
    const double revolution = 1.0 / spindleHz(drawn.speedRpm);
    CutPlan plan{.speedRpm = drawn.speedRpm,
                 .depth = drawn.limit * uniform(ranges.shareOfLimit),
                 .rateHz = 12'800.0,
                 .seed = seed,
                 .airTime = 12.0 * revolution,
                 .rampTime = random.uniform(0.02, 0.3),
                 .processNoise = uniform(ranges.processNoise),
                 .sensorNoise = logUniform(ranges.sensorNoise)};
    // An unstable cut has the time to grow a hundredfold.
    plan.cutTime = std::max(4.0, 30.0 * revolution) +
                   (unstable ? std::log(100.0) / growthRate(drawn.setup, plan.speedRpm, plan.depth) : 0.0);
    TurnedCut cut = turnedCut(drawn.setup, plan,
                              unstable || kind == TurningKind::Ringing || kind == TurningKind::Irregular);
    if (!ranges.ringing) {
        return cut;
    }
    Ringing ringing{.share = toneShare.value_or(logUniform(*ranges.ringing)),
                    .hz = drawn.chatterHz,
                    .wander = random.uniform(0.0, 0.2)};
    for (int tone = 0; tone < (kind == TurningKind::Irregular ? 3 : 1); ++tone) {
        cut = withRinging(std::move(cut), ringing);
        ringing.hz *= random.uniform(1.03, 1.1);
    }
    return cut;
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
    constexpr std::uint64_t cuts = 240;
    constexpr std::array kinds{TurningKind::Stable,  TurningKind::NearLimit, TurningKind::FaintTone,
                               TurningKind::Ringing, TurningKind::Irregular, TurningKind::Unstable};

    std::vector<LabelledWindow> windows;
    for (std::uint64_t seed = firstSeed; seed < firstSeed + cuts; ++seed) {
        const std::vector<LabelledWindow> more = trainingWindows(drawnCut(kinds[seed % kinds.size()], seed));
        windows.insert(windows.end(), more.begin(), more.end());
    }
    // Within the noise of air there is no alarm whatever the weights, so those windows must not bend them.
    std::erase_if(windows, [](const LabelledWindow& window) {
        return window.features[RevolutionFeature::Ci] <=
               loudOverAir * window.features[RevolutionFeature::AirCi].value_or(0.0);
    });
    return detectorMethod("revolution").fit(windows, {});
}

} // namespace chatter::test
