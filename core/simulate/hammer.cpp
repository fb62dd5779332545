#include "core/simulate/hammer.h"

#include "core/base/error.h"
#include "core/base/units.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr int stepsPerSample = 8;      // keeps the error of the integration below 0.1 %
constexpr double widthInRadians = 1.2; // at the highest mode, where the force is then 6 dB down
constexpr double fewestSamples = 1.5;  // in the pulse's deviation: a sharper one would alias
constexpr double softestTip = 0.001;   // s
constexpr double samplesPerCycle = 4.0;
constexpr double shortestInterval = 0.1; // s, which holds the softest pulse and its rebound
constexpr double scatter = 0.2;
constexpr std::int64_t faultCycle = 5;
constexpr std::int64_t doubleHit = 2;
constexpr std::int64_t weakHit = 4;
constexpr double weakShare = 0.06;
constexpr double reboundShare = 0.4;
constexpr double reboundDelay = 0.012; // s

double bell(double deviations) {
    constexpr double reach = 9.0; // beyond it the bell is lost in rounding
    return std::abs(deviations) < reach ? std::exp(-0.5 * deviations * deviations) : 0.0;
}

} // namespace

Hammer::Hammer(std::span<const Mode> modes, const HammerPlan& plan) : plan_(plan), random_(plan.seed) {
    if (!(plan.interval >= shortestInterval)) {
        throw UsageError(fmt::format("simulated hits must be at least {} s apart", shortestInterval));
    }
    double highest = 0.0;
    for (const Mode& mode : modes) {
        if (mode.direction != plan.direction) {
            continue;
        }
        if (!(mode.dampingRatio < 1.0)) {
            throw UsageError("a mode with a damping ratio of 1 or more does not ring, and cannot be tapped");
        }
        const double damped = std::sqrt(1.0 - mode.dampingRatio * mode.dampingRatio);
        const std::complex<double> pole = naturalFrequency(mode) * std::complex(-mode.dampingRatio, damped);
        oscillators_.push_back({pole, std::exp(pole / (plan.rateHz * stepsPerSample)), modalMass(mode), {}});
        highest = std::max(highest, mode.frequencyHz);
    }
    if (oscillators_.empty()) {
        throw UsageError(fmt::format("the setup has no mode in {} to tap", nameOf({plan.direction})));
    }
    const double lowestRate = std::max(samplesPerCycle * highest, fewestSamples / softestTip);
    if (!(plan.rateHz >= lowestRate && plan.rateHz <= maxRateHz)) {
        throw UsageError(
            fmt::format("simulated hits on these modes need a rate from {:.0f} to {:.0f} Hz, not {:.10g}",
                        lowestRate, maxRateHz, plan.rateHz));
    }
    width_ = std::clamp(widthInRadians / (twoPi * highest), fewestSamples / plan.rateHz, softestTip);
    const double impulse = plan.peakForce * width_ * std::sqrt(twoPi);
    for (const Oscillator& oscillator : oscillators_) {
        const double omega = std::abs(oscillator.pole);
        ringing_ += impulse * bell(omega * width_) * omega / oscillator.mass;
    }
}

StreamInfo Hammer::info() const {
    if (plan_.microphone) {
        return {plan_.rateHz, {{"sound", "Pa", {}, {}}}};
    }
    return {plan_.rateHz, {{"force", "N", {}, {}}, {"acceleration", "m/s2", {}, {}}}};
}

double Hammer::forceAt(double time) {
    const std::int64_t nearest = std::max(0LL, std::llround((time - plan_.firstHit) / plan_.interval));
    const std::int64_t kind = plan_.faults ? nearest % faultCycle : 0;
    if (nearest != hit_) {
        hit_ = nearest;
        peak_ = plan_.peakForce * random_.uniform(1.0 - scatter, 1.0 + scatter);
        peak_ *= kind == weakHit ? weakShare : 1.0;
    }
    const double since = time - plan_.firstHit - static_cast<double>(nearest) * plan_.interval;
    const double rebound = kind == doubleHit ? reboundShare * bell((since - reboundDelay) / width_) : 0.0;
    return peak_ * (bell(since / width_) + rebound);
}

double Hammer::shopSoundAt(double time) const {
    // Beside a ring of 1 Pa.
    constexpr double hum = 0.005;
    constexpr double humHz = 100.0;
    constexpr double wrench = 0.02;
    constexpr double wrenchDamping = 0.001;
    const double omega = twoPi * std::min(3900.0, plan_.rateHz / samplesPerCycle);
    const double since = std::max(0.0, time - plan_.firstHit - static_cast<double>(hit_) * plan_.interval);
    return hum * std::sin(twoPi * humHz * time) + wrench * peak_ / plan_.peakForce *
                                                      std::exp(-wrenchDamping * omega * since) *
                                                      std::sin(omega * since);
}

Block Hammer::next(std::size_t frames) {
    constexpr double atRest = 1e-60; // N²s²; a state left to decay further would turn denormal, and slow
    Block block(index_, plan_.microphone ? 1 : 2, frames);
    const double step = 1.0 / (plan_.rateHz * stepsPerSample);
    for (std::size_t frame = 0; frame < frames; ++frame, ++index_) {
        double force = 0.0;
        for (int left = stepsPerSample - 1; left >= 0; --left) {
            force = forceAt(static_cast<double>(index_ * stepsPerSample - left) * step);
            for (Oscillator& oscillator : oscillators_) {
                oscillator.state = oscillator.state * oscillator.turn + force * step;
            }
        }
        double acceleration = 0.0;
        for (Oscillator& oscillator : oscillators_) {
            // Duhamel's integral by the trapezoidal rule, differentiated twice.
            const std::complex<double> integral = oscillator.state - 0.5 * force * step;
            const std::complex<double> pole = oscillator.pole;
            acceleration += (force + (pole * pole * integral).imag() / pole.imag()) / oscillator.mass;
            if (std::norm(oscillator.state) < atRest) {
                oscillator.state = 0.0;
            }
        }
        if (plan_.microphone) {
            block.channel(0)[frame] = acceleration / ringing_ + plan_.noise * random_.noise() +
                                      shopSoundAt(static_cast<double>(index_) / plan_.rateHz);
            continue;
        }
        block.channel(0)[frame] = force + plan_.noise * plan_.peakForce * random_.noise();
        block.channel(1)[frame] = acceleration + plan_.noise * ringing_ * random_.noise();
    }
    return block;
}

} // namespace chatter
