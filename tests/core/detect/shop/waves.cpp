#include "tests/core/detect/shop/waves.h"

#include "core/base/units.h"

#include <algorithm>
#include <array>
#include <complex>

namespace chatter::test {
namespace {

/// Courses are slow, so they are asked only this often.
constexpr double controlHz = 500.0;

/// Calls `work` with each short stretch of samples and the times of its ends.
void inStretches(auto& wave, const auto& work) {
    const auto length = static_cast<std::size_t>(std::max(1.0, wave.rateHz / controlHz));
    for (std::size_t start = 0; start < wave.samples.size(); start += length) {
        const std::size_t count = std::min(length, wave.samples.size() - start);
        work(std::span(wave.samples).subspan(start, count), static_cast<double>(start) / wave.rateHz,
             static_cast<double>(start + count) / wave.rateHz);
    }
}

} // namespace

double Wave::rms(const Course& counts) const {
    double count = 0.0;
    double sum = 0.0;
    double squares = 0.0;
    inStretches(*this, [&](std::span<const double> stretch, double from, double /*to*/) {
        for (const double sample : counts(from) > 0.5 ? stretch : stretch.first(0)) {
            count += 1.0;
            sum += sample;
            squares += sample * sample;
        }
    });
    return count > 0.0 ? std::sqrt(std::max(0.0, squares / count - sum * sum / (count * count))) : 0.0;
}

Wave& Wave::scale(double factor) {
    for (double& sample : samples) {
        sample *= factor;
    }
    return *this;
}

Wave& Wave::normalise(const Course& counts) {
    const double level = rms(counts);
    return level > 0.0 ? scale(1.0 / level) : *this;
}

Wave& Wave::add(const Wave& other, double factor) {
    for (std::size_t index = 0; index < samples.size(); ++index) {
        samples[index] += factor * other.samples[index];
    }
    return *this;
}

Wave& Wave::modulate(const Course& factor) {
    double now = factor(0.0);
    inStretches(*this, [&](std::span<double> stretch, double /*from*/, double to) {
        const double step = (factor(to) - now) / static_cast<double>(stretch.size());
        for (double& sample : stretch) {
            sample *= now += step;
        }
    });
    return *this;
}

Wave& Wave::addNoise(double rms, Draw& draw) {
    for (double& sample : samples) {
        sample += rms * draw.noise();
    }
    return *this;
}

Wave& Wave::addTone(const Course& hz, const Course& amplitude, double phase, bool folds) {
    std::complex<double> turning = std::polar(1.0, phase);
    double level = amplitude(0.0);
    inStretches(*this, [&](std::span<double> stretch, double from, double to) {
        double now = level;
        level = amplitude(to);
        const double present = now == 0.0 && level == 0.0 ? 0.0 : hz((from + to) / 2.0);
        if (present == 0.0 || (!folds && present > 0.45 * rateHz)) {
            return;
        }
        const std::complex<double> turn = std::polar(1.0, twoPi * present / rateHz);
        const double step = (level - now) / static_cast<double>(stretch.size());
        for (double& sample : stretch) {
            sample += (now += step) * turning.imag();
            turning *= turn;
        }
    });
    return *this;
}

Wave& Wave::lowPass(double cornerHz) {
    const double follow = 1.0 - std::exp(-twoPi * cornerHz / rateHz);
    double state = 0.0;
    for (double& sample : samples) {
        // The small offset keeps a decaying state from the slow, denormal numbers.
        sample = state += follow * (sample - state) + 1e-100;
    }
    return *this;
}

Wave& Wave::highPass(double cornerHz) {
    return add(Wave(*this).lowPass(cornerHz), -1.0);
}

Wave& Wave::resonate(double hz, double dampingRatio, double gain) {
    const double angle = twoPi * std::min(hz / rateHz, 0.45);
    const double width = dampingRatio * std::sin(angle);
    const double ofInput = width / (1.0 + width);
    const double ofLast = 2.0 * std::cos(angle) / (1.0 + width);
    const double ofOlder = (width - 1.0) / (1.0 + width);
    double last = 0.0;
    double older = 0.0;
    for (double& sample : samples) {
        const double now = sample + 1e-100 + ofOlder * older + ofLast * last;
        sample += gain * ofInput * (now - older);
        older = last;
        last = now;
    }
    return *this;
}

Wave& Wave::keepEvery(std::size_t step) {
    for (std::size_t index = 0; index < samples.size() / step; ++index) {
        samples[index] = samples[index * step];
    }
    samples.resize(samples.size() / step);
    rateHz /= static_cast<double>(step);
    return *this;
}

Course wobble(double seconds, Draw& draw) {
    // Random values, joined by smooth steps. They repeat after a prime number of turns.
    std::array<double, 61> knots{};
    std::ranges::generate(knots, [&] { return draw.noise(); });
    return [knots, seconds](double time) {
        const double place = std::max(time, 0.0) / seconds;
        const auto knot = static_cast<std::size_t>(place);
        const double part = place - static_cast<double>(knot);
        const double before = knots[knot % knots.size()];
        return before + (knots[(knot + 1) % knots.size()] - before) * part * part * (3.0 - 2.0 * part);
    };
}

double ramp(double time, double start, double length) {
    return std::clamp((time - start) / length, 0.0, 1.0);
}

} // namespace chatter::test
