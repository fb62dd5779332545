#include "tests/core/detect/shop/shop_cut.h"

#include "core/base/error.h"
#include "core/base/statistics.h"
#include "tests/core/detect/shop/audibility.h"
#include "tests/core/detect/shop/sensing.h"
#include "tests/core/detect/shop/shop_noise.h"

#include <fmt/core.h>

#include <array>

namespace chatter::test {
namespace {

// Levels of Machining::unrest. A cut between the two is too near the limit to be labelled, and is drawn anew.
constexpr double mostWhenStable = 0.15;
constexpr double leastWhenChattering = 0.25;

/// Empty if the cut did not do as wished.
std::vector<Truth> truthOf(const Job& job, const Wave& unrest, bool chatters) {
    // The median over a while, so that the ringing of an entry does not count.
    const auto reach =
        static_cast<std::size_t>(unrest.rateHz * std::max(0.25, 2.0 / spindleHz(job.speedRpm)));
    std::vector<double> lasting;
    for (std::size_t index = 0; index + 2 * reach < unrest.samples.size(); ++index) {
        const double middle = static_cast<double>(index + reach) / unrest.rateHz;
        lasting.push_back(job.engagement(middle) > 0.99
                              ? median(std::span(unrest.samples).subspan(index, 2 * reach + 1))
                              : 0.0);
    }
    const double peak = std::ranges::max(lasting);
    if (!chatters) {
        return std::vector(peak < mostWhenStable ? unrest.samples.size() : 0, Truth::Calm);
    }
    const auto grown = std::ranges::count_if(lasting, [&](double value) { return value > 0.5 * peak; });
    if (peak < leastWhenChattering || grown < std::max<long>(30, 6 * static_cast<long>(reach))) {
        return {};
    }
    std::vector<Truth> truth;
    for (const double value : unrest.samples) {
        const double engaged = job.engagement(static_cast<double>(truth.size()) / unrest.rateHz);
        truth.push_back(value > std::min(0.35 * peak, 0.5) && engaged > 0.5 ? Truth::Chatter
                        : value < 0.04 * std::min(peak, 1.0)                ? Truth::Calm
                                                                            : Truth::Unclear);
    }
    return truth;
}

/// A third of the recordings begin in the cut, and most of those that chatter in the chatter.
double drawStart(const Job& job, const std::vector<Truth>& truth, Draw& draw) {
    if (!draw.chance(0.3)) {
        return 0.0;
    }
    const double entered = job.passes.front().low + job.rampTime + 0.3;
    const auto first = std::ranges::find(truth, Truth::Chatter);
    const double grown = static_cast<double>(first - truth.begin()) / ShopCut::truthRateHz;
    return first != truth.end() && draw.chance(0.75) ? grown + 0.3 : std::min(entered, grown);
}

/// In the job's time, of a truth that begins at `start`.
Interval longestChatter(const std::vector<Truth>& truth, double start) {
    Interval longest;
    for (auto first = truth.begin(); first != truth.end();) {
        first = std::find(first, truth.end(), Truth::Chatter);
        const auto end =
            std::find_if(first, truth.end(), [](Truth other) { return other != Truth::Chatter; });
        const Interval found{start + static_cast<double>(first - truth.begin()) / ShopCut::truthRateHz,
                             start + static_cast<double>(end - truth.begin()) / ShopCut::truthRateHz};
        longest = found.high - found.low > longest.high - longest.low ? found : longest;
        first = end;
    }
    return longest;
}

CutConditions drawTyped(const Job& job, double start, Draw& draw) {
    const double slip = draw.uniform(0.0, 1.0);
    const double off = slip < 0.9    ? 0.01 * draw.noise() * draw.uniform(0.0, 1.0)
                       : slip < 0.97 ? draw.sign() * draw.uniform(0.03, 0.15)
                                     : draw.sign() * draw.uniform(0.2, 0.45);
    const bool miscounted = job.operation == Operation::Milling && job.teeth > 1 && draw.chance(0.05);
    return {.speedRpm = job.speedRpm * (1.0 + off),
            .teeth = miscounted ? draw.whole(2, 6) : job.teeth,
            .cutting = start > 0.0 && draw.chance(0.2)};
}

void disturb(std::vector<Wave>& waves, const Listening& listening, double shopDb, ShopCut& cut, Draw& draw) {
    const double floorDb = shopDb + draw.uniform(-45.0, -6.0);
    const double shop = std::pow(10.0, shopDb / 20.0);
    for (Wave& wave : waves) {
        wave.add(colouredNoise(wave.silence(), draw), draw.gain(floorDb - 3.0, floorDb))
            .addNoise(draw.gain(floorDb - 25.0, floorDb - 3.0), draw);
    }
    cut.story += fmt::format(", noise {:.0f} dB", floorDb);
    for (const Disturbance& disturbance : drawDisturbances(listening, draw)) {
        for (Wave& wave : waves) {
            wave.add(disturbance.wave, shop * draw.gain(waves.size() > 1 ? -6.0 : 0.0, 0.0));
        }
        cut.story += fmt::format(", {} {:.0f} dB", disturbance.name,
                                 shopDb + 20.0 * std::log10(disturbance.wave.rms(constant(1.0)) + 1e-9));
        cut.foreignHz.insert(cut.foreignHz.end(), disturbance.tonesHz.begin(), disturbance.tonesHz.end());
    }
}

void record(const std::vector<Wave>& waves, const ShopSensor& sensor, double start, ShopCut& cut,
            Draw& draw) {
    const auto first = static_cast<std::size_t>(start * sensor.rateHz);
    cut.stream.rateHz = sensor.rateHz;
    cut.signal = Block(0, waves.size(), waves.front().samples.size() - first);
    const bool force = sensor.kind == SensorKind::Dynamometer;
    for (std::size_t channel = 0; channel < waves.size(); ++channel) {
        cut.stream.channels.push_back({fmt::format("channel {}", channel + 1), force ? "N" : ""});
        const double offset = force ? 0.0 : draw.uniform(-5.0, 5.0);
        std::ranges::transform(std::span(waves[channel].samples).subspan(first),
                               cut.signal.channel(channel).begin(),
                               [offset](double sample) { return static_cast<float>(sample + offset); });
    }
    const bool loses = sensor.kind == SensorKind::CheapAccelerometer && draw.chance(0.2);
    for (std::size_t frame = 0; loses && frame < cut.signal.frames(); ++frame) {
        for (std::size_t channel = draw.chance(0.005) ? 0 : waves.size(); channel < waves.size(); ++channel) {
            cut.signal.channel(channel)[frame] = std::nan("");
        }
    }
    cut.story += loses ? ", losses" : "";
}

std::string storyOf(const Job& job, const ShopSensor& sensor, double start) {
    constexpr std::array operations{"milling", "turning", "drilling", "grinding"};
    constexpr std::array sensors{"microphone", "accelerometer", "cheap accelerometer", "forces", "probes"};
    return fmt::format("{}, {}, {:.0f} rpm, {} teeth, mode {:.0f} Hz, rate {:.0f} Hz{}",
                       operations[static_cast<std::size_t>(job.operation)],
                       sensors[static_cast<std::size_t>(sensor.kind)], job.speedRpm, job.teeth,
                       job.setup.modes.front().frequencyHz, sensor.rateHz, start > 0.0 ? ", mid-cut" : "");
}

std::optional<ShopCut> tryCut(const JobWish& wish, const ShopSensor& sensor, Draw& draw) {
    const std::optional<Job> job = drawJob(wish, draw);
    if (!job) {
        return std::nullopt;
    }
    const Machining machining = machine(*job, sensor.rateHz * static_cast<double>(sensor.oversampling), draw);
    ShopCut cut{.chatters = wish.chatters, .truth = truthOf(*job, machining.unrest, wish.chatters)};
    if (cut.truth.empty()) {
        return std::nullopt;
    }
    const double start = drawStart(*job, cut.truth, draw);
    cut.truth.erase(cut.truth.begin(), cut.truth.begin() + std::lround(start * ShopCut::truthRateHz));
    cut.story = storyOf(*job, sensor, start);
    cut.typed = drawTyped(*job, start, draw);
    // The shop is drawn against the cut's own level, to which chatter adds; in a quarter of the cuts against
    // both. A sensor on the spindle or the work may hear far less of it than a microphone does.
    double shopDb = wish.chatters && draw.chance(0.75) ? draw.uniform(-20.0, 0.0) : 0.0;
    shopDb += sensor.kind != SensorKind::Microphone && draw.chance(0.3) ? draw.uniform(-15.0, 0.0) : 0.0;
    std::vector<Wave> waves = sense(sensor, *job, machining, shopDb, draw);
    const std::vector<Wave> undisturbed = waves;
    disturb(waves,
            {*job, waves.front().silence(), sensor.kind == SensorKind::CheapAccelerometer,
             sensor.kind == SensorKind::Microphone, start},
            shopDb, cut, draw);
    if (wish.chatters) {
        cut.chatterHz =
            audibleTones(machining.waviness, undisturbed, waves, longestChatter(cut.truth, start));
        if (cut.chatterHz.empty()) {
            return std::nullopt;
        }
    }
    record(waves, sensor, start, cut, draw);
    return cut;
}

ShopCut drawCut(std::uint64_t seed, JobWish wish) {
    Draw draw(seed);
    const double kind = draw.uniform(0.0, 1.0);
    wish.operation = kind < 0.57   ? Operation::Milling
                     : kind < 0.87 ? Operation::Turning
                     : kind < 0.95 ? Operation::Drilling
                                   : Operation::Grinding;
    const ShopSensor sensor = drawSensor(draw);
    wish.rateHz = sensor.rateHz;
    while (true) {
        try {
            if (auto cut = tryCut(wish, sensor, draw)) {
                return std::move(*cut);
            }
        } catch (const UsageError&) {
            // The solver or the simulator cannot take this draw.
            continue;
        }
    }
}

} // namespace

Truth ShopCut::truthOver(double from, double to) const {
    const auto place = [&](double time) {
        return truth.begin() + std::clamp(static_cast<long>(time * truthRateHz), 0L, std::ssize(truth) - 1);
    };
    const Truth first = *place(from);
    return std::all_of(place(from), place(to) + 1, [&](Truth other) { return other == first; })
               ? first
               : Truth::Unclear;
}

ShopCut shopCut(std::uint64_t seed) {
    return drawCut(seed, {.chatters = seed % 2 == 0});
}

ShopCut stableShopWork(std::uint64_t seed) {
    return drawCut(seed, {.leastSeconds = secondsPerMinute});
}

ShopCut restlessCut(std::uint64_t seed) {
    return drawCut(seed, {.restless = true});
}

} // namespace chatter::test
