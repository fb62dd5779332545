#include "tests/core/detect/shop/plain_cuts.h"

#include "core/base/units.h"
#include "tests/core/detect/shop/waves.h"
#include "tests/core/detect/survey.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

namespace chatter::test {
namespace {

void label(ShopCut& cut, Interval unclear, Interval chatter) {
    for (double time = 0.0; time < cut.seconds(); time += 1.0 / ShopCut::truthRateHz) {
        const auto within = [&](Interval span) {
            return cut.chatters && time >= span.low && time < span.high;
        };
        cut.truth.push_back(within(chatter)   ? Truth::Chatter
                            : within(unclear) ? Truth::Unclear
                                              : Truth::Calm);
    }
}

struct IdealCut {
    Wave wave;
    double spindleHz = 0.0;
    int teeth = 1;
    double entry = 0.0; ///< before 0 if the recording begins in the cut
    double rms = 0.0;   ///< in the cut, whose strongest harmonic has an amplitude of 1
    bool folds = false;

    /// Clear of the harmonics, unless `onHarmonic`, and then midway between those of the teeth.
    double drawTone(bool onHarmonic, Draw& draw) const {
        const double highest = std::min(0.42 * wave.rateHz / spindleHz,
                                        teeth == 1 ? std::max(120.0, 600.0 / spindleHz) : 12.0 * teeth);
        const double order =
            draw.logUniform(teeth == 1 ? 6.0 : std::min(1.1 * teeth, 0.5 * highest), highest - 1.0);
        return spindleHz * (!onHarmonic  ? std::floor(order) + draw.uniform(0.15, 0.85)
                            : teeth == 1 ? std::floor(order)
                                         : teeth * (std::floor(order / teeth) + 0.5));
    }

    void add(const Course& hz, const Course& amplitude, double sideBands, Draw& draw) {
        for (const double side : {0.0, -1.0, 1.0}) {
            const double factor = side == 0.0 ? 1.0 : sideBands * draw.gain(-6.0, 0.0);
            wave.addTone([&](double time) { return std::abs(hz(time) + side * teeth * spindleHz); },
                         [&](double time) { return factor * amplitude(time); }, draw.uniform(0.0, twoPi),
                         folds);
        }
    }
};

IdealCut drawForcedPart(Draw& draw) {
    IdealCut cut{.teeth = draw.oneOf({1, 2, 2, 3, 4, 4, 6})};
    const double rateHz = draw.oneOf({1500.0, 2000.0, 4000.0, 8000.0, 12'800.0});
    cut.folds = rateHz < 4000.0 && draw.chance(0.7);
    const double fastest =
        std::min(300.0, rateHz / (cut.teeth == 1 ? 40.0 : (cut.folds ? 3.5 : 8.0) * cut.teeth));
    cut.spindleHz = draw.logUniform(cut.teeth == 1 ? 4.0 : 20.0, fastest);
    if (cut.teeth > 1 && fastest >= 100.0 && draw.chance(0.3)) {
        cut.spindleHz = draw.oneOf({50.0, 100.0});
    }
    if (cut.teeth == 1 && rateHz <= 4000.0 && draw.chance(0.25)) {
        cut.spindleHz = draw.logUniform(0.8, 4.0);
    }
    const double revolution = 1.0 / cut.spindleHz;
    cut.wave = {rateHz, std::vector<double>(
                            static_cast<std::size_t>(rateHz * std::clamp(90.0 * revolution, 6.0, 45.0)))};
    cut.entry = draw.chance(0.3) ? -1.0 : std::max(draw.uniform(0.25, 1.2), 6.0 * revolution);
    const int harmonics = cut.teeth == 1 ? draw.whole(1, 4) : draw.oneOf({2, 2, 3, 4, 6, 12});
    const int strongest = draw.whole(1, std::min(harmonics, 3));
    const double falling = draw.chance(0.3) ? draw.uniform(0.5, 1.5) : 0.0;
    const double runout = draw.chance(0.5) ? draw.gain(-35.0, -15.0) : 0.0;
    for (int order = 1; order <= harmonics * cut.teeth; ++order) {
        const double amplitude =
            order == strongest * cut.teeth ? 1.0
            : order % cut.teeth == 0
                ? (falling > 0.0 ? 0.9 * std::pow(cut.teeth / static_cast<double>(order), falling)
                                 : draw.gain(-14.0, -2.0))
                : runout;
        cut.wave.addTone(constant(order * cut.spindleHz), between(cut.entry, HUGE_VAL, amplitude),
                         draw.uniform(0.0, twoPi), cut.folds);
    }
    cut.wave.addNoise(draw.gain(-45.0, -14.0), draw);
    cut.rms = cut.wave.rms([&](double time) { return time > cut.entry ? 1.0 : 0.0; });
    return cut;
}

/// Returns when it is established.
double addChatter(IdealCut& cut, std::string& story, Draw& draw) {
    const double scale = cut.wave.seconds() / 6.0;
    const double grown = std::max(cut.entry, 0.0) + scale * draw.uniform(0.5, 3.0);
    const double at = cut.entry < 0.0 && draw.chance(0.6) ? -1.0 : grown;
    const int kind = draw.chance(0.3) ? 2 : draw.whole(cut.teeth == 1 ? 2 : 0, 4);
    const bool onHarmonic = kind == 3 && (cut.teeth == 1 || cut.teeth % 2 == 0) && draw.chance(0.6);
    const double hz = cut.drawTone(onHarmonic, draw);
    story = std::array{"side bands", "wandering", "louder than the cut", "growing",
                       "side bands"}[static_cast<std::size_t>(kind)];
    if (kind == 2) {
        // With one edge nothing shows that it cuts at all, so a steady tone from the start may be a pump in
        // air.
        const double wander = cut.teeth == 1 && at < 0.0 ? draw.logUniform(0.001, 0.01) : 0.0;
        // A tone that outweighs the whole cut is taken for chatter even with no other sign.
        const double rise = at > 0.0 && draw.chance(0.6) ? draw.logUniform(0.05, 0.8) : 0.003;
        const double loudest = std::numbers::sqrt2 * cut.rms * draw.gain(3.5, draw.oneOf({7.0, 14.0}));
        cut.add([=, drift = wobble(0.4, draw)](double time) { return hz * (1.0 + wander * drift(time)); },
                [=](double time) { return loudest * ramp(time, at - rise, rise); }, 0.0, draw);
        return at;
    }
    if (kind == 1) {
        const Course wandering = [hz, size = draw.uniform(0.003, 0.015), drift = wobble(0.4, draw)](
                                     double time) { return hz * (1.0 + size * drift(time)); };
        const Course level = growingTo(draw.gain(-3.0, 12.0), at, draw.logUniform(3.0, 100.0));
        const bool violent = cut.teeth > 1 && draw.chance(0.6);
        cut.add(wandering, level, violent ? draw.gain(-10.0, 0.0) : 0.0, draw);
        // A tool that leaves the cut strikes it at random, which fills the spectrum.
        cut.wave.add(
            cut.wave.silence().addNoise(violent ? draw.gain(-12.0, 3.0) : 0.0, draw).modulate(level));
        return at;
    }
    const double amplitude = draw.gain(kind == 3 ? 0.0 : -5.0, draw.oneOf({6.0, 12.0}));
    const double rate = kind == 3 ? draw.logUniform(1.5, 12.0) / scale : draw.logUniform(2.0, 1000.0);
    const double end = kind == 3 ? grown + scale : at;
    const bool bare = kind == 3 && draw.chance(0.6);
    const double glide =
        kind == 3 && !onHarmonic && draw.chance(0.5) ? draw.sign() * draw.uniform(0.02, 0.08) : 0.0;
    const Course gliding = [=, length = scale * draw.uniform(0.5, 1.5)](double time) {
        return hz * (1.0 + glide * (1.0 - ramp(time, end - 0.5 * length, length)));
    };
    cut.add(gliding, growingTo(amplitude, end, rate), bare ? 0.0 : draw.gain(-18.0, -6.0), draw);
    return std::max(end - std::log(std::max(1.0, amplitude / 0.4)) / rate,
                    std::min(end, cut.entry + 1.5 * scale));
}

/// Chatter that the sensor hears less well than the teeth: it sets in during the cut, glides as it grows, is
/// rough, and spreads over many lines and into the floor. Returns when it is established.
double addSubduedChatter(IdealCut& cut, Draw& draw) {
    const double scale = cut.wave.seconds() / 6.0;
    const double rate = draw.logUniform(3.0, 30.0) / scale;
    const double grown = std::max(cut.entry, 0.0) + scale * draw.uniform(0.4, 3.0);
    const Course level = growingTo(draw.gain(-7.0, 7.0), grown, rate);
    const double glide = draw.chance(0.7) ? draw.sign() * draw.uniform(0.01, 0.12) : 0.0;
    const double gliding = scale * draw.uniform(0.3, 1.2);
    const Course pitch = [=, slow = draw.logUniform(0.001, 0.008), drift = wobble(0.4, draw),
                          quick = draw.logUniform(0.0005, 0.008),
                          tremor = wobble(0.04 * scale, draw)](double time) {
        return 1.0 + glide * (1.0 - ramp(time, grown - 0.5 * gliding, gliding)) + slow * drift(time) +
               quick * tremor(time);
    };
    const double hz = cut.drawTone(false, draw) * (cut.folds && draw.chance(0.5) ? 2.0 : 1.0);
    const double sideBands = cut.teeth > 1 && draw.chance(0.8) ? draw.gain(-22.0, 0.0) : 0.0;
    const auto addFamily = [&](double ownHz, double factor) {
        cut.add([&](double time) { return ownHz * pitch(time); },
                [&](double time) { return factor * level(time); }, sideBands, draw);
    };
    addFamily(hz, 1.0);
    addFamily(2.0 * hz, draw.gain(-35.0, -6.0));
    addFamily(cut.drawTone(false, draw), draw.chance(0.4) ? draw.gain(-12.0, 0.0) : 0.0);
    cut.wave.add(cut.wave.silence().addNoise(draw.gain(-25.0, 0.0), draw).modulate(level));
    return grown + std::log(std::min(0.6, 0.35 / level(grown))) / rate;
}

void addStranger(IdealCut& cut, ShopCut& made, Draw& draw) {
    const double hz = cut.drawTone(draw.chance(0.15), draw);
    const double start = draw.chance(0.4) ? -1.0 : draw.uniform(0.0, 0.7) * cut.wave.seconds();
    if (draw.chance(0.25)) {
        made.story = "ringing";
        const Course ringing = [=, level = draw.gain(-5.0, 15.0), decay = draw.logUniform(2.5, 40.0),
                                from = draw.chance(0.5) ? cut.entry : start](double time) {
            return time < from ? 0.0 : level * std::exp(-decay * (time - from));
        };
        cut.add(constant(hz), ringing, 0.0, draw);
        return;
    }
    made.story = "steady tone";
    const bool heardInAir = std::max(start, 0.0) < cut.entry - 0.3;
    cut.add(
        constant(hz),
        between(start, HUGE_VAL, std::numbers::sqrt2 * cut.rms * draw.gain(-8.0, heardInAir ? 12.0 : 1.0)),
        0.0, draw);
    made.foreignHz.push_back(hz);
}

} // namespace

ShopCut cleanCut(std::uint64_t seed) {
    const std::string_view unit = Draw(seed).oneOf<std::string_view>({"", "", "m/s2", "N", "m"});
    SurveyRecording recording = surveyRecording(seed, unit);
    const SurveyCut& drawn = recording.cut;
    ShopCut cut{.story = fmt::format("clean {}, {:.0f} rpm, {} teeth, {:.0f} Hz, depth {:.2f}, {}",
                                     drawn.turning ? "turning" : "milling", drawn.speedRpm, drawn.teeth,
                                     drawn.trueChatterHz, drawn.depthOverLimit, unit),
                .stream = recording.stream,
                .signal = std::move(recording.signal),
                .typed = recording.typed,
                .chatters = drawn.unstable};
    for (std::size_t channel = 0; channel < cut.signal.channels(); ++channel) {
        for (double& sample : cut.signal.channel(channel)) {
            sample = static_cast<float>(sample);
        }
    }
    // It has grown a hundredfold this long before the exit.
    const double grown = recording.exit - std::max(2.5, 30.0 / spindleHz(drawn.speedRpm));
    const double window = std::max(0.16, 5.0 / spindleHz(drawn.speedRpm));
    label(cut, {recording.entry, recording.exit + 0.6},
          {std::min(drawn.matchTime.value_or(grown), grown) - 0.3 * window, recording.exit});
    return cut;
}

ShopCut idealCut(std::uint64_t seed) {
    Draw draw(seed);
    IdealCut ideal = drawForcedPart(draw);
    ShopCut cut{.chatters = seed % 2 == 0};
    double established = 0.0;
    if (cut.chatters && seed % 4 == 0) {
        cut.story = "subdued";
        established = addSubduedChatter(ideal, draw);
    } else if (cut.chatters) {
        established = addChatter(ideal, cut.story, draw);
    } else {
        addStranger(ideal, cut, draw);
    }
    const double speedRpm = ideal.spindleHz * secondsPerMinute;
    cut.story = fmt::format("ideal, {}, {:.0f} rpm, {} teeth, entry {:.1f}", cut.story, speedRpm, ideal.teeth,
                            ideal.entry);
    cut.stream = {ideal.wave.rateHz, {{"a"}}};
    cut.signal = Block(0, 1, ideal.wave.samples.size());
    std::ranges::copy(ideal.wave.samples, cut.signal.channel(0).begin());
    const double off = draw.chance(0.15) ? draw.sign() * draw.uniform(0.05, 0.3) : draw.uniform(-0.02, 0.02);
    cut.typed = {speedRpm * (1.0 + off), ideal.teeth};
    label(cut, {0.0, HUGE_VAL}, {established, HUGE_VAL});
    return cut;
}

} // namespace chatter::test
