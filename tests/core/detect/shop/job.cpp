#include "tests/core/detect/shop/job.h"

#include "core/process/wheel/wheel.h"
#include "core/stability/model.h"

#include <algorithm>

namespace chatter::test {
namespace {

std::vector<Mode> drawModes(double lowHz, double highHz, bool bothDirections, Draw& draw) {
    std::vector<Mode> modes;
    for (int count = draw.whole(1, 2); count > 0; --count) {
        Mode mode{.direction = bothDirections && draw.chance(0.5) ? Direction::Y : Direction::X,
                  .frequencyHz = draw.logUniform(lowHz, highHz),
                  .dampingRatio = draw.logUniform(0.01, 0.08),
                  .stiffness = draw.logUniform(2e6, 4e7)};
        modes.push_back(mode);
        if (bothDirections && draw.chance(0.6)) {
            mode.direction = mode.direction == Direction::X ? Direction::Y : Direction::X;
            mode.frequencyHz *= draw.uniform(0.9, 1.1);
            mode.stiffness *= draw.logUniform(0.6, 1.6);
            modes.push_back(mode);
        }
    }
    return modes;
}

Milling drawCutter(Job& job, Draw& draw) {
    Milling milling{.teeth = job.teeth, .diameter = 16.0 * millimetre};
    milling.radialDepth = milling.diameter * std::min(1.0, draw.uniform(0.06, 1.15));
    milling.direction = draw.chance(0.3) ? CutDirection::Up : CutDirection::Down;
    milling.kt = 1200.0 * newtonPerMm2;
    milling.kn = milling.kt * draw.uniform(0.25, 0.6);
    milling.feedPerTooth = 0.1 * millimetre;
    job.muchRunout = job.restless || draw.chance(0.6);
    milling.runout =
        milling.feedPerTooth * (job.muchRunout ? draw.uniform(0.03, 0.3) : draw.uniform(0, 0.02));
    return milling;
}

/// Returns how long chatter takes to grow, or nothing if the cut is not as wished.
std::optional<double> drawChipCut(const JobWish& wish, Job& job, Draw& draw) {
    const bool milling = job.operation == Operation::Milling;
    const bool drilling = job.operation == Operation::Drilling;
    job.teeth = milling ? draw.oneOf({1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 4, 5, 6, 6, 8}) : drilling ? 2 : 1;
    job.speedRpm = milling    ? draw.logUniform(draw.chance(0.15) ? 300.0 : 1500.0, 30'000.0)
                   : drilling ? draw.logUniform(500.0, 14'000.0)
                              : draw.logUniform(draw.chance(0.3) ? 100.0 : 280.0, 4000.0);
    const double toothHz = spindleHz(job.speedRpm) * job.teeth;
    const double lowHz = std::max(milling ? 120.0 : 60.0, (milling ? 0.4 : 2.5) * toothHz);
    const double highest = wish.rateHz * (wish.rateHz < 4000.0 && draw.chance(0.35) ? 1.3 : 0.38);
    const double highHz = std::min({4000.0, highest, (milling ? 30.0 : 150.0) * toothHz});
    if (lowHz > highHz || toothHz > 0.4 * wish.rateHz || spindleHz(job.speedRpm) > 0.2 * wish.rateHz) {
        return std::nullopt;
    }
    job.setup.modes = drawModes(lowHz, highHz, milling, draw);
    job.setup.process = Turning{.kf = 1000.0 * newtonPerMm2, .feedPerRev = 0.1 * millimetre};
    if (milling) {
        job.setup.process = drawCutter(job, draw);
    }
    job.unevenness = milling ? 0.0 : draw.logUniform(0.005, 0.25);

    const double modelRpm = job.speedRpm * (drilling ? 2.0 : 1.0);
    const std::unique_ptr<Model> model = makeModel(job.setup);
    const std::vector<StableBand> bands = model->stableBands(modelRpm, 30.0 * millimetre);
    if (bands.empty() || !bands.front().upper || bands.front().undecidedAbove) {
        return std::nullopt;
    }
    job.depth = *bands.front().upper * (wish.chatters ? draw.logUniform(1.2, 4.5) : draw.uniform(0.1, 0.8));
    if (!wish.chatters) {
        return 0.0;
    }
    const double rate = model->solve({modelRpm, job.depth}).growthRate.value_or(0.0);
    return rate > 0.2 ? std::optional(std::log(50.0) / rate) : std::nullopt;
}

std::optional<double> drawGrinding(const JobWish& wish, Job& job, Draw& draw) {
    const double modeHz = draw.logUniform(150.0, std::min(900.0, 0.38 * wish.rateHz));
    job.speedRpm = draw.logUniform(1200.0, 6000.0);
    job.depth = draw.logUniform(0.5, 25.0) * millimetre;
    job.unevenness = draw.logUniform(0.005, 0.1);
    job.setup.modes = {{.frequencyHz = modeHz,
                        .dampingRatio = draw.uniform(0.01, 0.04),
                        .stiffness = draw.logUniform(2e6, 1e7)}};
    job.setup.process =
        WheelRegeneration{.radius = 100.0 * millimetre,
                          .width = 20.0 * millimetre,
                          .feed = draw.logUniform(40.0, 400.0) * millimetre / secondsPerMinute,
                          .forceRatio = 0.4,
                          .grits = 10'000.0,
                          .dulling = 4e21};
    const PointResult result = makeModel(job.setup)->solve({job.speedRpm, job.depth});
    if (!wish.chatters) {
        return result.stability == Stability::Stable ? std::optional(0.0) : std::nullopt;
    }
    const double rate = result.growthRate.value_or(0.0);
    return rate > 0.3 && rate < 3.0 ? std::optional(std::log(3000.0) / rate) : std::nullopt;
}

void drawPasses(const JobWish& wish, double growing, Job& job, Draw& draw) {
    const double revolution = 1.0 / spindleHz(job.speedRpm);
    job.rampTime = std::max(draw.logUniform(0.02, 0.8), job.teeth == 1 ? revolution : 0.0);
    const double usual = std::max(draw.uniform(2.0, 5.0), 25.0 * revolution);
    const int count = growing < 3.0 && draw.chance(0.3) ? 2 : 1;
    job.seconds = std::max(draw.uniform(0.5, 2.5), 7.0 * revolution);
    job.seconds += wish.restless ? draw.uniform(0.5, 3.0) : 0.0;
    while (std::ssize(job.passes) < count || job.seconds < wish.leastSeconds) {
        const double length = usual * (wish.leastSeconds > 0.0 ? draw.uniform(1.0, 4.0) : 1.0);
        job.passes.push_back({job.seconds, job.seconds + length + growing + 2.0 * job.rampTime});
        job.seconds = job.passes.back().high + std::max(draw.uniform(0.5, 1.5), 6.0 * revolution);
    }
    job.engagement = [passes = job.passes, edge = job.rampTime](double time) {
        double sum = 0.0;
        for (const Interval& pass : passes) {
            sum += ramp(time, pass.low, edge) - ramp(time, pass.high - edge, edge);
        }
        return sum;
    };
}

void drawCourses(const JobWish& wish, Job& job, Draw& draw) {
    const Interval first = job.passes.front();
    const auto inFirstPass = [&](double latest) {
        return std::lerp(first.low, first.high, draw.uniform(0.15, latest));
    };
    // The depth may step or ramp up to its full value, or in a stable cut down from it.
    const bool changes = job.operation != Operation::Grinding && draw.chance(0.35);
    const double least = changes ? draw.uniform(0.1, 0.6) : 1.0;
    job.leastDepthFactor = least;
    const bool deepens = wish.chatters || draw.chance(0.7);
    const double restless = draw.chance(0.5) ? draw.uniform(0.0, 0.08) : 0.0;
    job.depthFactor = [=, start = inFirstPass(0.4), length = draw.logUniform(0.03, 1.5),
                       drift = wobble(draw.logUniform(0.2, 2.0), draw)](double time) {
        const double part = ramp(time, start, length);
        return std::lerp(least, 1.0, deepens ? part : 1.0 - part) * (1.0 + restless * drift(time));
    };

    const bool fixed = job.operation == Operation::Grinding;
    const double change = !fixed && draw.chance(0.15) ? draw.sign() * draw.uniform(0.03, 0.2) : 0.0;
    const double runUp = draw.chance(0.3) ? first.low * draw.uniform(0.3, 0.6) : 0.0;
    const double sag = !fixed && draw.chance(0.5) ? draw.logUniform(0.001, 0.02) : 0.0;
    const double jitter = draw.logUniform(3e-5, fixed ? 1e-4 : 1e-3);
    job.speedFactor = [=, start = inFirstPass(0.7), length = draw.logUniform(0.15, 4.0),
                       engagement = job.engagement,
                       drift = wobble(draw.logUniform(0.1, 1.0), draw)](double time) {
        return (runUp > 0.0 ? ramp(time, 0.5 * runUp, runUp) : 1.0) *
               (1.0 + change * ramp(time, start, length) - sag * engagement(time) + jitter * drift(time));
    };
    const double wander = fixed ? 0.0 : draw.logUniform(0.001, 0.03);
    // The modes of a thin wall or a slender bar also glide, as the tool passes its weakest place.
    const double glide = !fixed && draw.chance(0.25) ? draw.sign() * draw.uniform(0.02, 0.1) : 0.0;
    // The contact of tool and work stiffens the structure, and is never quite the same.
    const double tremor = !fixed && draw.chance(0.4) ? draw.logUniform(0.001, 0.008) : 0.0;
    job.softening = !fixed && draw.chance(0.35) ? draw.uniform(-0.05, 0.15) : 0.0;
    job.modeFactor = [=, drift = wobble(draw.logUniform(std::max(0.05, 20.0 * wander), 3.0), draw),
                      trembling = wobble(draw.logUniform(0.02, 0.1), draw), start = inFirstPass(0.5),
                      length = draw.logUniform(0.4, 3.0)](double time) {
        return 1.0 + wander * drift(time) + tremor * trembling(time) +
               glide * (1.0 - ramp(time, start, length));
    };
}

/// The spindle runs up slowly and may coast down, and its drive makes up for each change of load only late.
void makeRestless(Job& job, Draw& draw) {
    const double ready = job.passes.front().low * draw.uniform(0.5, 0.95);
    const double start = ready * draw.uniform(0.0, 0.6);
    const double stop = draw.chance(0.5) ? job.passes.back().high + 0.1 : HUGE_VAL;
    job.speedFactor = [=, entry = job.passes.front().low, before = job.speedFactor,
                       engagement = job.engagement, dip = draw.logUniform(0.003, 0.03),
                       lag = draw.logUniform(0.15, 1.0), coasting = draw.logUniform(0.7, 5.0)](double time) {
        const double unmet = engagement(time) - (engagement(time - 0.5 * lag) + engagement(time - lag)) / 2.0;
        return before(std::max(time, entry)) * (1.0 - dip * unmet) * ramp(time, start, ready - start) *
               (1.0 - ramp(time, stop, coasting));
    };
}

} // namespace

std::optional<Job> drawJob(const JobWish& wish, Draw& draw) {
    Job job{.operation = wish.operation, .restless = wish.restless};
    const std::optional<double> growing =
        job.operation == Operation::Grinding ? drawGrinding(wish, job, draw) : drawChipCut(wish, job, draw);
    if (!growing) {
        return std::nullopt;
    }
    job.scatter = draw.logUniform(0.01, job.operation == Operation::Grinding ? 0.05 : 0.2);
    job.hardSpots = draw.logUniform(0.015, 0.12);
    drawPasses(wish, *growing, job, draw);
    drawCourses(wish, job, draw);
    if (wish.restless) {
        makeRestless(job, draw);
    }
    return job;
}

} // namespace chatter::test
