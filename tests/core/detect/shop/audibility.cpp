#include "tests/core/detect/shop/audibility.h"

#include "core/signal/fft.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace chatter::test {
namespace {

constexpr double leastShareOfCut = 0.1;
constexpr double leastOverNoise = 4.0;
constexpr double leastShareOfMainTone = 0.1;
constexpr double shortestSpan = 0.5;
constexpr double longestSpan = 2.0;
constexpr int mostTones = 3;

struct Powers {
    double binHz = 0.0;
    std::vector<double> bins;

    [[nodiscard]] std::span<double> around(double hz, double reachHz) {
        const auto place = [&](double at) {
            return bins.begin() + std::clamp(std::lround(at / binHz), 0L, std::ssize(bins));
        };
        return {place(hz - reachHz - binHz), place(hz + reachHz + 2.0 * binHz)};
    }
};

double sum(std::span<const double> values) {
    return std::reduce(values.begin(), values.end());
}

Powers powersOf(const Wave& wave, Interval span) {
    constexpr std::size_t driftBins = 4;
    const std::size_t end = std::min(static_cast<std::size_t>(span.high * wave.rateHz), wave.samples.size());
    const auto length = std::bit_floor(
        static_cast<std::size_t>(std::min(span.high - span.low, longestSpan) * wave.rateHz - 1.0));
    RealFft fft(length);
    std::ranges::transform(std::span(wave.samples).subspan(end - length, length), hannWindow(length),
                           fft.samples().begin(), std::multiplies{});
    fft.forward();
    Powers powers{wave.rateHz / static_cast<double>(length), {}};
    for (const std::complex<double> bin : fft.bins()) {
        powers.bins.push_back(powers.bins.size() < driftBins ? 0.0 : std::norm(bin));
    }
    return powers;
}

std::vector<double> mainTones(std::span<const Wave> waviness, Interval span) {
    Powers powers = powersOf(waviness.front(), span);
    std::ranges::transform(powers.bins, powersOf(waviness.back(), span).bins, powers.bins.begin(),
                           std::plus{});
    const double least = leastShareOfMainTone * std::ranges::max(powers.bins);
    std::vector<double> tones;
    for (auto peak = std::ranges::max_element(powers.bins); *peak > least && std::ssize(tones) < mostTones;
         peak = std::ranges::max_element(powers.bins)) {
        tones.push_back(powers.binHz * static_cast<double>(peak - powers.bins.begin()));
        std::ranges::fill(powers.around(tones.back(), chatterWidth * tones.back()), 0.0);
    }
    return tones;
}

} // namespace

std::vector<double> audibleTones(std::span<const Wave> waviness, std::span<const Wave> cut,
                                 std::span<const Wave> recorded, Interval span) {
    if (span.high - span.low < shortestSpan) {
        return {};
    }
    std::vector<double> audible;
    for (const double hz : mainTones(waviness, span)) {
        const double folded = std::abs(std::remainder(hz, cut.front().rateHz));
        // What folds to nearly nothing is lost in the drift.
        constexpr double lowestHz = 30.0;
        for (std::size_t channel = 0; channel < cut.size() && folded > lowestHz; ++channel) {
            Powers own = powersOf(cut[channel], span);
            Powers noise = powersOf(Wave(recorded[channel]).add(cut[channel], -1.0), span);
            const double power = sum(own.around(folded, chatterWidth * hz));
            if (power > leastShareOfCut * sum(own.bins) &&
                power > leastOverNoise * sum(noise.around(folded, chatterWidth * hz))) {
                audible.push_back(folded);
                break;
            }
        }
    }
    return audible;
}

} // namespace chatter::test
