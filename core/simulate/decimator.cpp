#include "core/simulate/decimator.h"

#include "core/base/units.h"

#include <cmath>
#include <utility>

namespace chatter {
namespace {

constexpr std::size_t halfLengthInSamples = 16;
constexpr double cutoffOverRate = 0.45;
constexpr double kaiserBeta = 7.5;

/// Spelt out for each channel, so that the sums stay in registers.
template <std::size_t... channel>
Frame symmetricSum(std::span<const double> taps, const Frame* frames, std::index_sequence<channel...>) {
    const std::size_t middle = taps.size() / 2;
    Frame sum{(taps[middle] * frames[middle][channel])...};
    for (std::size_t tap = 0; tap < middle; ++tap) {
        const Frame& early = frames[tap];
        const Frame& late = frames[2 * middle - tap];
        ((sum[channel] += taps[tap] * (early[channel] + late[channel])), ...);
    }
    return sum;
}

} // namespace

Decimator::Decimator(std::size_t stepsPerSample)
    : taps_(2 * halfLengthInSamples * stepsPerSample + 1), history_(2 * taps_.size()) {
    const auto middle = static_cast<double>(halfLengthInSamples * stepsPerSample);
    double sum = 0.0;
    for (std::size_t tap = 0; tap < taps_.size(); ++tap) {
        const double place = static_cast<double>(tap) / middle - 1.0;
        const double phase = twoPi * cutoffOverRate * halfLengthInSamples * place;
        const double window = std::cyl_bessel_i(0.0, kaiserBeta * std::sqrt(1.0 - place * place));
        taps_[tap] = window * (phase == 0.0 ? 1.0 : std::sin(phase) / phase);
        sum += taps_[tap];
    }
    for (double& tap : taps_) {
        tap /= sum;
    }
}

Frame Decimator::output() const {
    return symmetricSum(taps_, &history_[next_], std::make_index_sequence<std::tuple_size_v<Frame>>());
}

} // namespace chatter
