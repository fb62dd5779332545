// Seeded tap tests of random structures, computed apart from the product's simulator.
#pragma once

#include "core/base/random.h"
#include "core/base/units.h"
#include "core/dynamics/mode.h"
#include "core/signal/block.h"

#include <algorithm>
#include <cmath>

namespace chatter::test {

/// From 200 to 3000 Hz and 25 % or more apart, except that the last two may be a pair 3 to 8 % apart.
/// Damping ratios are 1 to 5 %, and stiffnesses 10 to 50 N/µm.
inline std::vector<Mode> randomModes(Random& random, std::size_t count, bool closePair) {
    std::vector<Mode> modes;
    while (modes.size() < count) {
        const bool twin = closePair && !modes.empty() && modes.size() + 1 == count;
        const double hz = twin ? modes.back().frequencyHz * random.uniform(1.03, 1.08)
                               : 200.0 * std::pow(15.0, random.uniform(0.0, 1.0));
        const auto crowds = [hz](const Mode& mode) {
            return std::abs(std::log(mode.frequencyHz / hz)) < std::log(1.25);
        };
        if (twin || std::ranges::none_of(modes, crowds)) {
            modes.push_back({Direction::X, hz, random.uniform(0.01, 0.05), random.uniform(1e7, 5e7)});
        }
    }
    std::ranges::sort(modes, {}, &Mode::frequencyHz);
    return modes;
}

constexpr double randomTapRateHz = 25600.0;

/// Five hits, 1.1 s apart, as force and either acceleration or displacement. `noise` is the RMS on each
/// channel over its peak.
inline Block randomTaps(Random& random, std::span<const Mode> modes, bool accelerometer, double noise) {
    constexpr std::size_t hits = 5;
    constexpr std::size_t frames = 28160;
    constexpr std::size_t start = 1000;
    constexpr std::size_t ringing = 20000; // samples in which the slowest mode falls by 85 dB
    constexpr int parts = 16;
    constexpr double step = 1.0 / (randomTapRateHz * parts);
    // A bell whose spectrum is 6 dB down at the highest mode.
    const double width = 1.2 / (twoPi * modes.back().frequencyHz);
    const auto forceAt = [width](double time) {
        return std::exp(-0.5 * std::pow(std::min(std::abs(time / width - 8.0), 20.0), 2));
    };
    std::vector<double> force(frames);
    std::vector<double> response(frames);
    for (const Mode& mode : modes) {
        const double omega = twoPi * mode.frequencyHz;
        const double mass = mode.stiffness / (omega * omega);
        const std::complex pole =
            omega * std::complex(-mode.dampingRatio, std::sqrt(1.0 - std::pow(mode.dampingRatio, 2)));
        const std::complex half = std::exp(pole * step / 2.0);
        const std::complex whole = std::exp(pole / randomTapRateHz);
        std::complex<double> integral; // Duhamel's, by the midpoint rule
        for (std::size_t i = 0; i < ringing; ++i) {
            const double time = static_cast<double>(i) / randomTapRateHz;
            force[start + i] = forceAt(time);
            const double motion = (accelerometer ? pole * pole * integral : integral).imag() / pole.imag();
            response[start + i] += (motion + (accelerometer ? force[start + i] : 0.0)) / mass;
            if (time > 16.0 * width) {
                integral *= whole;
                continue;
            }
            for (int part = 0; part < parts; ++part) {
                integral = (integral * half + forceAt(time + (part + 0.5) * step) * step) * half;
            }
        }
    }
    const double peak = std::max(std::ranges::max(response), -std::ranges::min(response));
    Block block(0, 2, hits * frames);
    const std::span<double> forces = block.channel(0);
    const std::span<double> responses = block.channel(1);
    for (std::size_t hit = 0; hit < hits; ++hit) {
        const double newtons = random.uniform(160.0, 240.0);
        for (std::size_t i = 0; i < frames; ++i) {
            forces[hit * frames + i] = newtons * force[i] + 200.0 * noise * random.noise();
            responses[hit * frames + i] = newtons * response[i] + 200.0 * noise * peak * random.noise();
        }
    }
    return block;
}

} // namespace chatter::test
