#include "tests/support/unsteadiness.h"

#include "core/signal/channel_choice.h"

#include <array>
#include <cmath>

namespace chatter::test {

double unsteadiness(const Block& block, const StreamInfo& stream, double period) {
    // The earlier value lies between samples: Lagrange's weights for the points around it.
    constexpr std::size_t points = 8;
    const double lag = stream.rateHz * period;
    const auto reach = static_cast<std::size_t>(lag) + points / 2;
    const double place = static_cast<double>(reach) - lag;
    std::array<double, points> weights{};
    for (std::size_t point = 0; point < points; ++point) {
        weights[point] = 1.0;
        for (std::size_t other = 0; other < points; ++other) {
            const auto there = static_cast<double>(other);
            weights[point] *= other == point ? 1.0 : (place - there) / (static_cast<double>(point) - there);
        }
    }

    double sum = 0.0;
    for (const std::size_t channel : chooseChannels(stream, {"x", "y"})) {
        const std::span<const double> samples = block.channel(channel);
        for (std::size_t index = reach; index < samples.size(); ++index) {
            double change = samples[index];
            for (std::size_t point = 0; point < points; ++point) {
                change -= weights[point] * samples[index - reach + point];
            }
            sum += change * change;
        }
    }
    return std::sqrt(sum / static_cast<double>(block.frames() - reach));
}

} // namespace chatter::test
