#include "tests/support/wheel_contour.h"

#include "core/process/wheel/wheel.h"

#include <algorithm>
#include <cmath>
#include <random>

namespace chatter::test {
namespace {

using Complex = std::complex<double>;

constexpr int publishedSteps = 150;
constexpr int quarterSteps = 25;
constexpr double publishedRadius = 1e-3;
constexpr double fineRadius = 1e-9;

/// The change of arg f from `from` to `to`.
template <class Function>
double turnOver(const Function& f, double from, double to, Complex atFrom, Complex atTo, int halvings = 0) {
    const double turn = std::arg(atTo * std::conj(atFrom));
    if (std::abs(turn) < 0.2 || halvings == 45) {
        return turn;
    }
    const double middle = (from + to) / 2.0;
    const Complex atMiddle = f(middle);
    return turnOver(f, from, middle, atFrom, atMiddle, halvings + 1) +
           turnOver(f, middle, to, atMiddle, atTo, halvings + 1);
}

template <class Function>
double turnAlong(const Function& f, const std::vector<double>& stations) {
    double turn = 0.0;
    Complex last = f(stations.front());
    for (std::size_t i = 1; i < stations.size(); ++i) {
        const Complex next = f(stations[i]);
        turn += turnOver(f, stations[i - 1], stations[i], last, next);
        last = next;
    }
    return turn;
}

/// The upper half of the contour starts on the real axis. Its end is joined to its mirror image without
/// crossing the negative real axis.
int clockwiseTurns(double turn, Complex end) {
    return static_cast<int>(std::lround((std::arg(end) - turn) / pi));
}

template <class Test>
double bisect(const Test& test, double from, double to) {
    const bool atFrom = test(from);
    for (int i = 0; i < 50; ++i) {
        const double middle = (from + to) / 2.0;
        (test(middle) == atFrom ? from : to) = middle;
    }
    return from;
}

void keepLeast(std::optional<double>& least, double value) {
    least = std::min(least.value_or(value), value);
}

} // namespace

WheelContour::WheelContour(const Setup& setup, const OperatingPoint& point) : m_setup(setup) {
    const auto& wheel = setup.process.as<WheelRegeneration>();
    m_weighted = wheel.averaging == WheelRegeneration::Averaging::Weighted;
    m_speed = angularSpeed(point.speedRpm);
    m_period = twoPi / m_speed;
    m_arc = contactAngle(wheel, point.depth);
    m_cosine = std::cos(m_arc);
    m_sine = std::sin(m_arc);
    const double contactTime = m_arc / m_speed;
    m_limit = twoPi / contactTime;
    m_dullingGain = dullingCoefficient(wheel) * wheel.feed * m_period / gritCount(wheel);
    m_forceGain = forceFactor(wheel, point.depth) * wheel.width * wheel.feed;
    if (!m_weighted) {
        m_forceGain *= point.depth / (m_speed * wheel.radius * contactTime);
    }
}

Complex WheelContour::openLoop(int k, Complex offset) const {
    const Complex s = Complex(0.0, k * m_speed) + offset;
    const Complex exponent = offset * m_period;
    // e^(−sT) / (1 − e^(−sT)), from J and H together.
    const Complex delay = 1.0 / (std::norm(exponent) < 1e-12 ? exponent : std::exp(exponent) - 1.0);
    // Too near the 0/0 of the mean, its value a little way off is more accurate.
    const Complex singular(0.0, m_weighted ? m_speed : 0.0);
    const Complex p = std::norm(s - singular) < 1e-10 * m_speed * m_speed ? singular + 1e-5 * m_speed : s;
    const Complex wave = std::exp(p * (m_arc / m_speed));
    const Complex mean = m_weighted ? (m_speed * (wave - m_cosine) - p * m_sine) / (p * p + m_speed * m_speed)
                                    : (wave - 1.0) / p;
    return m_dullingGain * m_forceGain * delay * mean * receptance(m_setup.modes, Direction::X, s);
}

int WheelContour::publishedCount() const {
    Complex last = 1.0 + openLoop(0, publishedRadius);
    double turn = 0.0;
    const auto stepTo = [&](int k, Complex offset) {
        const Complex next = 1.0 + openLoop(k, offset);
        turn += std::arg(next * std::conj(last));
        last = next;
    };
    for (int k = 0; k <= lastPole(); ++k) {
        for (int i = k == 0 ? 1 : 1 - quarterSteps; i <= quarterSteps; ++i) {
            stepTo(k, std::polar(publishedRadius, pi / 2.0 * i / quarterSteps));
        }
        const double length = std::min(m_speed, m_limit - k * m_speed) - 2.0 * publishedRadius;
        for (int i = 1; i <= publishedSteps; ++i) {
            stepTo(k, {0.0, publishedRadius + length * i / publishedSteps});
        }
    }
    return clockwiseTurns(turn, last);
}

std::vector<double> WheelContour::offsetsAfter(int k, int steps, double radius) const {
    std::vector<double> offsets;
    for (double gap = radius; gap < m_speed / steps; gap *= 4.0) {
        offsets.insert(offsets.end(), {gap, m_speed - gap});
    }
    for (int i = 1; i < steps; ++i) {
        offsets.push_back(m_speed * i / steps);
    }
    for (const Mode& mode : m_setup.modes) {
        for (int i = -8; i <= 8; ++i) {
            offsets.push_back(naturalFrequency(mode) * (1.0 + mode.dampingRatio * i / 2.0) - k * m_speed);
        }
    }
    const double end = std::min(m_speed - radius, m_limit - k * m_speed);
    std::erase_if(offsets, [&](double offset) { return offset < radius || offset >= end; });
    offsets.push_back(end);
    std::ranges::sort(offsets);
    return offsets;
}

int WheelContour::convergedCount(double growthRate) const {
    double turn = 0.0;
    Complex end;
    for (int k = 0; k <= lastPole(); ++k) {
        const auto onDetour = [&](double angle) {
            return 1.0 + openLoop(k, growthRate + std::polar(fineRadius, angle));
        };
        const auto onAxis = [&](double offset) {
            return 1.0 + (offset < m_speed / 2.0 ? openLoop(k, {growthRate, offset})
                                                 : openLoop(k + 1, {growthRate, offset - m_speed}));
        };
        const std::vector<double> offsets = offsetsAfter(k, publishedSteps, fineRadius);
        turn += turnAlong(onDetour, {k == 0 ? 0.0 : -pi / 2.0, 0.0, pi / 2.0}) + turnAlong(onAxis, offsets);
        end = onAxis(offsets.back());
    }
    int poles = growthRate < 0.0 ? 2 * lastPole() + 1 : 0;
    for (const Mode& mode : m_setup.modes) {
        const double omega = naturalFrequency(mode);
        poles += -mode.dampingRatio * omega > growthRate && omega < m_limit ? 2 : 0;
    }
    return clockwiseTurns(turn, end) + poles;
}

Stability WheelContour::stability() const {
    for (int k = 0; k <= lastPole(); ++k) {
        if (openLoop(k, fineRadius).real() < 0.0) {
            return Stability::InfinitelyUnstable;
        }
    }
    return convergedCount() > 0 ? Stability::Unstable : Stability::Stable;
}

PointResult WheelContour::margins(int steps) const {
    PointResult result;
    for (int k = 0; k <= lastPole(); ++k) {
        const auto loop = [&](double offset) { return openLoop(k, {0.0, offset}); };
        const auto above = [&](double offset) { return loop(offset).imag() > 0.0; };
        const auto outside = [&](double offset) { return std::norm(loop(offset)) > 1.0; };
        const std::vector<double> offsets = offsetsAfter(k, steps, fineRadius);
        for (std::size_t i = 1; i < offsets.size(); ++i) {
            const double from = offsets[i - 1];
            if (above(from) != above(offsets[i])) {
                if (const double x = loop(bisect(above, from, offsets[i])).real(); x < 0.0) {
                    keepLeast(result.gainMarginDb, -20.0 * std::log10(-x));
                }
            }
            if (outside(from) != outside(offsets[i])) {
                if (const Complex z = loop(bisect(outside, from, offsets[i])); z.real() < 0.0) {
                    keepLeast(result.phaseMarginDeg, (outside(from) ? 1.0 : -1.0) * std::arg(-z) / degree);
                }
            }
        }
    }
    return result;
}

std::pair<Setup, OperatingPoint> randomWheel(unsigned seed) {
    std::mt19937 engine(seed);
    const auto between = [&engine](double low, double high) {
        return low * std::pow(high / low, static_cast<double>(engine()) / std::mt19937::max());
    };
    Setup setup;
    const double frequencyHz = between(150.0, 900.0);
    for (auto count = 1 + engine() % 3; count > 0; --count) {
        const bool first = setup.modes.empty();
        setup.modes.push_back({Direction::X, frequencyHz * (first ? 1.0 : between(0.5, 4.0)),
                               between(0.003, 0.1), between(3e6, 5e7) * (first ? 1.0 : 10.0)});
    }
    WheelRegeneration wheel;
    wheel.radius = between(0.05, 0.25);
    wheel.width = between(0.003, 0.04);
    wheel.feed = between(20.0, 600.0) * millimetre / secondsPerMinute;
    wheel.forceRatio = between(0.25, 0.7);
    wheel.direction = engine() % 2 == 0 ? CutDirection::Up : CutDirection::Down;
    wheel.averaging =
        engine() % 3 == 0 ? WheelRegeneration::Averaging::Weighted : WheelRegeneration::Averaging::Arithmetic;
    wheel.grindingRatio = between(2.0, 500.0);
    setup.process = wheel;
    const double speedRpm = between(600.0, 5000.0);
    // The band is near an arc of half a wave.
    const double arc = std::min(1.2, between(0.6, 1.6) * pi * spindleHz(speedRpm) / frequencyHz);
    return {setup, {speedRpm, wheel.radius * (1.0 - std::cos(arc))}};
}

} // namespace chatter::test
