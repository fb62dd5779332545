#include "tests/core/detect/made_signal.h"

#include "core/base/random.h"
#include "core/base/units.h"

#include <algorithm>
#include <cmath>

namespace chatter::test {
namespace {

Course scaled(const Course& course, double factor) {
    return [course, factor](double time) { return factor * course(time); };
}

} // namespace

Course constant(double value) {
    return [value](double) { return value; };
}

Course between(double start, double end, double value) {
    constexpr double edge = 0.02;
    return
        [=](double time) { return value * std::clamp(std::min(time - start, end - time) / edge, 0.0, 1.0); };
}

Course growingTo(double value, double time, double rate) {
    return [=](double now) { return value * std::exp(std::min(0.0, rate * (now - time))); };
}

MadeSignal::MadeSignal(double seconds, double noise, double rateHz)
    : stream{rateHz, {{"a", "m/s2", {}}}}, block(0, 1, static_cast<std::size_t>(seconds * rateHz)) {
    Random random(7);
    std::ranges::generate(block.channel(0), [&] { return noise * random.noise(); });
}

MadeSignal& MadeSignal::tone(const Course& hz, const Course& amplitude) {
    double phase = hz(0.0); // any value will do that differs between tones
    std::size_t index = 0;
    for (double& sample : block.channel(0)) {
        const double time = static_cast<double>(index++) / stream.rateHz;
        sample += amplitude(time) * std::sin(phase);
        phase += twoPi * hz(time) / stream.rateHz;
    }
    return *this;
}

MadeSignal& MadeSignal::milling(const Course& speedRpm, int teeth, const Course& amplitude) {
    for (int harmonic = 1; harmonic <= 12; ++harmonic) {
        tone(scaled(speedRpm, spindleHz(harmonic * teeth)),
             scaled(amplitude, 1.0 / (1.0 + 0.5 * std::abs(harmonic - 2))));
    }
    for (int order = 1; order < 3 * teeth; ++order) {
        if (order % teeth != 0) {
            tone(scaled(speedRpm, spindleHz(order)), scaled(amplitude, 0.05));
        }
    }
    return *this;
}

MadeSignal& MadeSignal::chatter(double hz, double toothHz, const Course& amplitude) {
    const Course side = scaled(amplitude, 0.2);
    return tone(constant(hz), amplitude)
        .tone(constant(hz - toothHz), side)
        .tone(constant(hz + toothHz), side);
}

AnalysisSummary MadeSignal::analyse(const CutConditions& conditions) const {
    Analysis analysis(stream, {.conditions = conditions});
    analysis.push(block);
    return analysis.summary();
}

} // namespace chatter::test
