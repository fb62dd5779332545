#include "tests/core/detect/shop/shop_noise.h"

#include <algorithm>
#include <numbers>

namespace chatter::test {
namespace {

/// The frequency of one tone of a source over its pitch, and its amplitude.
using Partial = std::pair<double, double>;

std::vector<Partial> overtones(int count, double fallDb, double scatterDb, Draw& draw) {
    std::vector<Partial> partials;
    for (int member = 1; member <= count; ++member) {
        const double levelDb = -fallDb * std::log2(member);
        partials.emplace_back(member, draw.gain(levelDb - scatterDb, levelDb));
    }
    return partials;
}

/// With an RMS of `level` where `on` is 1.
Disturbance sound(const Listening& listening, std::string name, double hz, const Course& pitchFactor,
                  const std::vector<Partial>& partials, const Course& on, double level, Draw& draw) {
    Disturbance made{std::move(name), listening.silence, {}};
    double power = 0.0;
    for (const auto& [ratio, amplitude] : partials) {
        power += amplitude * amplitude / 2.0;
    }
    for (const auto& [ratio, amplitude] : partials) {
        made.wave.addTone([&, own = hz * ratio](double time) { return own * pitchFactor(time); },
                          constant(amplitude * level / std::sqrt(power)), draw.uniform(0.0, twoPi),
                          listening.folds);
        made.tonesHz.push_back(std::abs(std::remainder(hz * ratio, made.wave.rateHz)));
    }
    made.wave.modulate(on);
    return made;
}

Course wavering(double most, Draw& draw) {
    const double size = draw.chance(0.5) ? draw.logUniform(0.03 * most, most) : 0.0;
    return [size, drift = wobble(draw.logUniform(0.3, 3.0), draw)](double time) {
        return 1.0 + size * drift(time);
    };
}

double highestHz(const Listening& listening) {
    return std::min(6000.0, 0.42 * listening.silence.rateHz);
}

/// A tone that comes on in the cut and outweighs all of it is meant to alarm, so none is louder than the
/// cut unless it is heard in air first.
double loudness(const Listening& listening, double start, Draw& draw) {
    const bool heardInAir = std::max(start, listening.from) < listening.job.passes.front().low - 0.4;
    const double level = draw.chance(0.5) ? draw.gain(-3.0, heardInAir ? 6.0 : 1.0) : draw.gain(-20.0, -3.0);
    return heardInAir ? level : std::min(level, 1.1 * listening.job.leastDepthFactor);
}

Disturbance hum(const Listening& listening, Draw& draw) {
    const double hz = draw.oneOf({50.0, 60.0}) * (1.0 + draw.oneOf({0.001, 0.001, 0.004}) * draw.noise());
    std::vector<Partial> partials = overtones(draw.whole(1, 12), draw.uniform(2.0, 20.0), 10.0, draw);
    const double even = draw.chance(0.5) ? draw.gain(-40.0, -10.0) : 1.0;
    for (std::size_t index = 1; index < partials.size(); index += 2) {
        partials[index].second *= even;
    }
    // A transformer sounds at twice the mains frequency.
    const double pitch = draw.chance(0.25) ? 2.0 : 1.0;
    return sound(listening, "hum", hz * pitch, wavering(1e-3, draw), partials, constant(1.0),
                 draw.gain(-20.0, 30.0), draw);
}

Disturbance pump(const Listening& listening, Draw& draw) {
    const double start = draw.chance(0.35) ? -9.0 : draw.uniform(0.0, 0.8 * listening.job.seconds);
    const double end = draw.chance(0.7) ? HUGE_VAL : std::max(start, 0.0) + draw.uniform(1.0, 6.0);
    const double rise = draw.logUniform(0.003, 0.5);
    const double runUp = draw.chance(0.4) ? 0.6 : 0.0;
    const Course pitch = [=, waver = wavering(1e-3, draw)](double time) {
        return waver(time) * (1.0 - runUp * std::pow(1.0 - ramp(time, start, rise), 2.0));
    };
    const Course on = [=, waver = wavering(0.1, draw)](double time) {
        return waver(time) * (ramp(time, start, rise) - ramp(time, end, rise));
    };
    return sound(listening, "pump", draw.logUniform(45.0, std::min(2500.0, highestHz(listening))), pitch,
                 overtones(draw.oneOf({1, 1, 2, 3, 4, 6}), draw.uniform(2.0, 18.0), 6.0, draw), on,
                 loudness(listening, start, draw), draw);
}

Disturbance beeper(const Listening& listening, Draw& draw) {
    const double start = draw.uniform(-0.3, 0.7) * listening.job.seconds;
    const double length = draw.logUniform(0.1, 1.5);
    const double period = length * draw.uniform(1.3, 3.0);
    const Course on = [=](double time) {
        const double into = time < start ? 0.0 : std::fmod(time - start, period);
        return ramp(into, 0.0, 0.005) - ramp(into, length, 0.005);
    };
    const std::vector<Partial> square{{1.0, 1.0}, {3.0, 1.0 / 3.0}, {5.0, 0.2}};
    return sound(listening, "beeper", highestHz(listening) * draw.logUniform(0.12, 0.9), constant(1.0),
                 draw.chance(0.6) ? std::vector<Partial>{{1.0, 1.0}} : square, on,
                 loudness(listening, HUGE_VAL, draw), draw);
}

Disturbance nextMachine(const Listening& listening, Draw& draw) {
    const double start = draw.uniform(-0.3, 0.7) * listening.job.seconds;
    const double length = draw.uniform(1.5, 8.0);
    const Course on = [=, edge = draw.logUniform(0.02, 0.5), waver = wavering(0.2, draw)](double time) {
        const double into = time < start ? 0.0 : std::fmod(time - start, 1.4 * length);
        return waver(time) * (ramp(into, 0.0, edge) - ramp(into, length, edge));
    };
    return sound(listening, "next machine", draw.logUniform(40.0, std::max(60.0, highestHz(listening) / 6.0)),
                 wavering(1e-3, draw), overtones(draw.whole(5, 10), draw.uniform(0.0, 5.0), 15.0, draw), on,
                 draw.gain(-20.0, 0.0), draw);
}

/// The carrier of a drive, with side bands at even multiples of the motor's electrical frequency.
Disturbance whine(const Listening& listening, Draw& draw) {
    const Job& job = listening.job;
    const double carrierHz = highestHz(listening) * draw.uniform(0.35, 0.95);
    const double apartHz = 2.0 * spindleHz(job.speedRpm) * draw.oneOf({1.0, 2.0, draw.uniform(1.0, 3.0)}) *
                           (1.0 + draw.uniform(0.005, 0.04));
    const double level = loudness(listening, 0.0, draw) * 0.7;
    const double steepness = job.restless ? draw.logUniform(1.0, 50.0) : 50.0;
    const Course on = [&](double time) { return std::min(1.0, steepness * job.speedFactor(time)); };
    Disturbance made{"whine", listening.silence, {}};
    const double sides = draw.chance(0.3) ? 0.0 : draw.gain(-20.0, 3.0);
    for (const double side : {-2.0, -1.0, 0.0, 1.0, 2.0}) {
        const double amplitude = side == 0.0 ? 1.0 : sides * draw.gain(-6.0, 0.0) / std::pow(side, 4.0);
        made.wave.addTone([&](double time) { return carrierHz + side * apartHz * job.speedFactor(time); },
                          constant(amplitude * level), draw.uniform(0.0, twoPi), listening.folds);
        made.tonesHz.push_back(carrierHz + side * apartHz);
    }
    // The motor hums at the spacing and its multiples.
    for (int multiple = draw.chance(0.5) ? draw.whole(1, 8) : 0; multiple > 0; --multiple) {
        made.wave.addTone([&](double time) { return multiple * apartHz * job.speedFactor(time); },
                          constant(level * draw.gain(-25.0, -6.0)), draw.uniform(0.0, twoPi),
                          listening.folds);
    }
    // The carrier's second harmonic has its side bands at odd multiples.
    for (const double side : {-1.0, 1.0}) {
        if (job.restless && draw.chance(0.6)) {
            made.wave.addTone(
                [&](double time) { return 2.0 * carrierHz + 0.5 * side * apartHz * job.speedFactor(time); },
                constant(level * draw.gain(-15.0, 0.0)), draw.uniform(0.0, twoPi), listening.folds);
        }
    }
    made.wave.modulate(on);
    return made;
}

/// Unbalance and gears at whole orders, bearings and belts between them. The load makes them louder.
Disturbance spindleTones(const Listening& listening, Draw& draw) {
    const Job& job = listening.job;
    const double hz = spindleHz(job.speedRpm);
    std::vector<Partial> partials = overtones(draw.whole(1, 8), draw.uniform(0.0, 9.0), 18.0, draw);
    const double highest = std::max(4.0, std::min(70.0, highestHz(listening) / hz));
    if (draw.chance(0.35)) {
        const double mesh = std::round(draw.uniform(highest / 4.0, highest)) + 1.0;
        const double amplitude = draw.gain(-15.0, 0.0);
        partials.insert(partials.end(), {{mesh, amplitude},
                                         {mesh - 1.0, amplitude * draw.gain(-30.0, -8.0)},
                                         {mesh + 1.0, amplitude * draw.gain(-30.0, -8.0)}});
    }
    for (int count = draw.whole(0, 3); count > 0; --count) {
        partials.emplace_back(draw.logUniform(1.2, highest), draw.gain(-25.0, -6.0));
    }
    const double loaded = draw.chance(0.5) ? draw.uniform(0.0, 0.9) : 0.0;
    const Course on = [&, waver = wavering(0.2, draw)](double time) {
        return std::min(1.0, job.speedFactor(time)) * waver(time) *
               std::lerp(1.0, job.engagement(time), loaded);
    };
    Disturbance made =
        sound(listening, "spindle", hz, job.speedFactor, partials, on, draw.gain(-30.0, 0.0), draw);
    // Chatter may lie on any of them.
    made.tonesHz.clear();
    return made;
}

Disturbance voice(const Listening& listening, Draw& draw) {
    const Course pitch = [size = draw.uniform(0.02, 0.12), drift = wobble(draw.uniform(0.15, 0.5), draw)](
                             double time) { return 1.0 + size * drift(time); };
    const Course on = [syllables = wobble(0.2, draw), phrases = wobble(1.5, draw)](double time) {
        return std::clamp(syllables(time) + 0.5, 0.0, 1.0) * std::clamp(4.0 * phrases(time), 0.0, 1.0);
    };
    Disturbance made =
        sound(listening, "voice", draw.uniform(95.0, 260.0), pitch,
              overtones(10, draw.uniform(1.0, 6.0), 12.0, draw), on, draw.gain(-15.0, 8.0), draw);
    made.tonesHz.clear();
    return made;
}

/// Dropped parts, rapid moves and tool changes ring; air blasts and squeaks hiss.
Disturbance knocks(const Listening& listening, Draw& draw) {
    Disturbance made{"knocks", listening.silence, {}};
    const double seconds = made.wave.seconds();
    for (int count = draw.whole(1, 2 + static_cast<int>(seconds / 4.0)); count > 0; --count) {
        const double start = draw.uniform(0.0, seconds);
        const double level = draw.gain(-10.0, 15.0);
        if (draw.chance(0.4)) {
            Wave hiss = listening.silence;
            hiss.addNoise(1.0, draw)
                .resonate(highestHz(listening) * draw.logUniform(0.03, 1.0), draw.logUniform(0.03, 0.5),
                          draw.gain(0.0, 25.0))
                .normalise(constant(1.0))
                .modulate(between(start, start + draw.logUniform(0.05, 1.5), level));
            made.wave.add(hiss);
            continue;
        }
        for (int modes = draw.whole(1, 3); modes > 0; --modes) {
            const Course ringing = [=, decay = draw.logUniform(3.0, 80.0)](double time) {
                const double fallen = decay * (time - start);
                return fallen < 0.0 || fallen > 12.0 ? 0.0 : 2.0 * level * std::exp(-fallen);
            };
            made.wave.addTone(constant(highestHz(listening) * draw.logUniform(0.02, 1.0)), ringing, 0.0,
                              listening.folds);
        }
    }
    return made;
}

} // namespace

std::vector<Disturbance> drawDisturbances(const Listening& listening, Draw& draw) {
    const double airborne = listening.airborne ? 1.0 : 0.0;
    std::vector<Disturbance> all;
    for (const auto& [make, chance] : {std::pair{&hum, 0.25},
                                       {&pump, 0.2 + 0.15 * airborne},
                                       {&beeper, 0.03 + 0.22 * airborne},
                                       {&nextMachine, 0.05 + 0.12 * airborne},
                                       {&whine, listening.job.restless ? 0.6 : 0.15},
                                       {&spindleTones, 0.7},
                                       {&voice, 0.2 * airborne},
                                       {&knocks, 0.3}}) {
        if (draw.chance(chance)) {
            all.push_back(make(listening, draw));
        }
    }
    return all;
}

} // namespace chatter::test
