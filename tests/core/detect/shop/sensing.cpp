#include "tests/core/detect/shop/sensing.h"

#include "core/signal/butterworth.h"

#include <algorithm>

namespace chatter::test {
namespace {

/// The way from the cut to the sensor has resonances and notches of its own.
void colour(Wave& wave, double highestHz, int mostModes, double mostDb, Draw& draw) {
    for (int count = draw.whole(0, mostModes); count > 0; --count) {
        wave.resonate(highestHz * draw.logUniform(0.03, 1.0), draw.logUniform(0.02, 0.3),
                      draw.gain(-0.5 * mostDb, mostDb) - 1.0);
    }
}

void addRoom(Wave& wave, Draw& draw) {
    const Wave direct = wave;
    const double reverberation = draw.logUniform(0.01, 0.15);
    const double strength = draw.uniform(0.1, 0.6);
    for (int echo = 0; echo < 10; ++echo) {
        const double late = draw.uniform(0.02, 1.5);
        const auto delay = static_cast<std::size_t>(late * reverberation * wave.rateHz);
        const double gain = draw.sign() * strength * std::exp(-late);
        for (std::size_t index = delay; index < wave.samples.size(); ++index) {
            wave.samples[index] += gain * direct.samples[index - delay];
        }
    }
}

Wave blend(const std::vector<Wave>& axes, Draw& draw) {
    Wave sum = axes.front().silence();
    for (const Wave& axis : axes) {
        sum.add(axis, draw.sign() * draw.uniform(0.1, 1.0));
    }
    return sum;
}

/// The modes that chatter, and the force as it shakes the rest of the machine.
Wave vibration(const ShopSensor& sensor, const Job& job, const Machining& machining, Draw& draw) {
    const double highestHz = std::min(5000.0, 0.6 * sensor.rateHz);
    Wave wave = blend(machining.accelerations, draw);
    if (draw.chance(0.7)) {
        // A helix and the mass between tool and sensor soften the blows.
        const double cornerHz = job.setup.modes.front().frequencyHz * draw.logUniform(0.5, 4.0);
        wave.lowPass(cornerHz);
    }
    Wave shaking = blend(machining.forces, draw);
    shaking.highPass(draw.logUniform(30.0, 1000.0)).lowPass(draw.logUniform(300.0, 5000.0));
    colour(shaking, highestHz, 3, 20.0, draw);
    wave.normalise(job.engagement).add(shaking.normalise(job.engagement), draw.gain(-25.0, 3.0));
    colour(wave, highestHz, 3, 12.0, draw);
    if (job.restless && draw.chance(0.6)) {
        // A guard or the work rings at one harmonic of the spindle, which then outdoes those of the teeth.
        const double hz = spindleHz(job.speedRpm);
        const double order = std::round(draw.logUniform(2.0, std::clamp(highestHz / hz, 2.0, 40.0)));
        wave.resonate(order * hz * draw.uniform(0.99, 1.01), draw.logUniform(0.004, 0.02),
                      draw.gain(10.0, 28.0));
    }
    return wave;
}

/// An axis along which the chattering mode does not move: it has the teeth's harmonics alone.
Wave deafAxis(const Job& job, Wave wave, bool folds, Draw& draw) {
    const double toothHz = spindleHz(job.speedRpm) * job.teeth;
    wave = wave.silence().addNoise(0.05, draw);
    for (int order = 1; order <= 4; ++order) {
        wave.addTone([&](double time) { return order * toothHz * job.speedFactor(time); },
                     constant(draw.gain(-20.0, 0.0)), draw.uniform(0.0, twoPi), folds);
    }
    return wave.modulate(job.engagement);
}

void sample(Wave& wave, const ShopSensor& sensor, Draw& draw) {
    if (sensor.kind == SensorKind::CheapAccelerometer) {
        const double cornerHz = sensor.rateHz * draw.logUniform(0.3, 2.0);
        wave.lowPass(cornerHz).lowPass(cornerHz);
    } else {
        for (int pass = 0; pass < 2; ++pass) {
            Butterworth filter = Butterworth::lowPass(0.42 * sensor.rateHz, wave.rateHz);
            filter.apply(wave.addNoise(1e-60, draw).samples);
        }
    }
    wave.keepEvery(sensor.oversampling);
}

/// From 0 to 1: how hard the tool hammers, once it leaves the cut in each wave.
Course hammering(const Wave& unrest) {
    return [&unrest](double time) {
        const double place =
            std::clamp(time * unrest.rateHz - 0.5, 0.0, static_cast<double>(unrest.samples.size()) - 1.001);
        const auto before = static_cast<std::size_t>(place);
        const double now = std::lerp(unrest.samples[before], unrest.samples[before + 1],
                                     place - static_cast<double>(before));
        return ramp(now, 0.15, 0.5);
    };
}

std::vector<Wave> pickUp(const ShopSensor& sensor, const Job& job, const Machining& machining, Draw& draw) {
    if (sensor.kind == SensorKind::Probes) {
        return machining.displacements;
    }
    if (sensor.kind == SensorKind::Dynamometer) {
        std::vector<Wave> waves = machining.forces;
        const double ownHz = draw.logUniform(300.0, 4000.0);
        for (Wave& wave : waves) {
            wave.resonate(ownHz * draw.uniform(0.8, 1.2), draw.logUniform(0.03, 0.2), draw.uniform(0.0, 5.0))
                .lowPass(ownHz);
        }
        return waves;
    }
    std::vector<Wave> waves;
    for (int axes = sensor.kind == SensorKind::Microphone ? 1 : draw.oneOf({1, 2, 3, 3}); axes > 0; --axes) {
        waves.push_back(vibration(sensor, job, machining, draw));
    }
    return waves;
}

} // namespace

ShopSensor drawSensor(Draw& draw) {
    using enum SensorKind;
    const SensorKind kind =
        draw.oneOf({Microphone, Microphone, Microphone, Microphone, Microphone, Accelerometer, Accelerometer,
                    CheapAccelerometer, CheapAccelerometer, CheapAccelerometer, CheapAccelerometer,
                    Dynamometer, Dynamometer, Probes});
    if (kind != CheapAccelerometer) {
        return {kind, draw.oneOf({5000.0, 8000.0, 10'000.0, 12'800.0, 16'000.0}), 2};
    }
    const double rateHz = draw.logUniform(400.0, 2000.0) * (draw.chance(0.4) ? 2.0 : 1.0);
    return {kind, std::min(rateHz, draw.uniform(1500.0, 2000.0)), 8};
}

std::vector<Wave> sense(const ShopSensor& sensor, const Job& job, const Machining& machining,
                        double chipsShiftDb, Draw& draw) {
    std::vector<Wave> waves = pickUp(sensor, job, machining, draw);
    const bool direct = sensor.kind == SensorKind::Dynamometer || sensor.kind == SensorKind::Probes;
    const double chipsDb = chipsShiftDb + (direct ? draw.uniform(-45.0, -15.0) : draw.uniform(-35.0, 0.0));
    const Course inCut = [&](double time) { return job.engagement(time) > 0.99 ? 1.0 : 0.0; };
    const double rattle = !direct && draw.chance(0.4) ? draw.gain(-20.0, 4.0) : 0.0;
    for (Wave& wave : waves) {
        sample(wave, sensor, draw);
        if (!direct && &wave != &waves.front() && draw.chance(0.15)) {
            wave = deafAxis(job, wave, sensor.kind == SensorKind::CheapAccelerometer, draw);
        }
        Wave chips = colouredNoise(wave.silence(), draw);
        chips.modulate([&](double time) { return job.engagement(time) * job.depthFactor(time); });
        wave.normalise(inCut).add(chips, draw.gain(chipsDb - 3.0, chipsDb));
        if (rattle > 0.0 && job.operation != Operation::Grinding) {
            wave.add(colouredNoise(wave.silence(), draw).modulate(hammering(machining.unrest)),
                     rattle * draw.gain(-6.0, 0.0));
        }
        if (sensor.kind == SensorKind::Microphone) {
            addRoom(wave.highPass(draw.logUniform(20.0, 200.0)), draw);
        }
        wave.normalise(inCut);
    }
    return waves;
}

Wave colouredNoise(Wave silence, Draw& draw) {
    Wave noise = std::move(silence.addNoise(1.0, draw));
    const double cornerHz = noise.rateHz * draw.logUniform(0.003, 0.4);
    if (draw.chance(0.3)) {
        noise.highPass(cornerHz);
    } else {
        noise.lowPass(cornerHz);
    }
    colour(noise, 0.45 * noise.rateHz, 3, 18.0, draw);
    return noise.normalise(constant(1.0));
}

} // namespace chatter::test
