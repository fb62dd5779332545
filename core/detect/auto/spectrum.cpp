#include "core/detect/auto/spectrum.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <numeric>

namespace chatter::tones {
namespace {

// Noise makes a peak this prominent in about one bin of a thousand.
constexpr double lineProminenceDb = 11.0;
// Wandering chatter raises the floor around itself, so a peak near the strongest needs less.
constexpr double loudRange = 0.06;
constexpr double loudProminenceDb = 9.0;
constexpr double quietDiscount = 0.63; // the 2 dB between the two
constexpr double hannBandwidth = 1.5;  // in bins
// Lines 60 dB below the strongest decide nothing, and in a noise-free signal they are rounding.
constexpr double dynamicRange = 1e-6;
constexpr std::size_t maxLines = 40;
constexpr std::size_t maxPeaks = 3 * maxLines;
// A running spindle wavers by some hundredths of a percent, and its harmonics with it.
constexpr double speedJitter = 2e-4;

// Harmonics may fill most bins, so the floor is read from the lowest quarter of them.
constexpr std::size_t floorBins = 41;
constexpr double quartileOfMean = 0.2877; // −ln(3/4), for exponentially distributed power

std::span<const double> binsAround(std::span<const double> power, std::size_t bin) {
    const std::size_t count = std::min(floorBins, power.size());
    return power.subspan(std::min(bin - std::min(bin, count / 2), power.size() - count), count);
}

// Inserts each value into the few least, without a branch: several times quicker than nth_element here.
double lowerQuartile(std::span<const double> values) {
    std::array<double, floorBins / 4 + 1> least{};
    least.fill(std::numeric_limits<double>::max());
    for (const double value : values) {
        for (std::size_t rank = least.size() - 1; rank > 0; --rank) {
            least[rank] = std::min(least[rank], std::max(least[rank - 1], value));
        }
        least[0] = std::min(least[0], value);
    }
    return least[values.size() / 4];
}

double floorAround(std::span<const double> power, std::size_t bin) {
    const std::span<const double> bins = binsAround(power, bin);
    const double rough = lowerQuartile(bins) / quartileOfMean;

    // A floor that is not noise, such as a knock's, scatters less, which makes that too high. The mean of
    // the bins that are not lines does not depend on the scatter.
    constexpr double lineFactor = 3.0;
    constexpr double keptOfMean = 0.843; // mean of an exponential variable below three times its mean
    double sum = 0.0;
    double count = 0.0;
    for (const double value : bins) {
        if (value <= lineFactor * rough) {
            sum += value;
            count += 1.0;
        }
    }
    return std::min(rough, sum / std::max(count, 1.0) / keptOfMean);
}

constexpr double farLower = 1.0 / 14.0;

// A quick test that nearly all of noise's peaks fail: a quarter of the bins around a line are far lower.
bool mayBeLine(std::span<const double> power, std::size_t bin, double peak) {
    const std::span<const double> bins = binsAround(power, bin);
    const double limit = farLower * peak;
    std::size_t lower = 0;
    for (const double value : bins) {
        lower += std::bit_cast<std::uint64_t>(value - limit) >> 63U; // the sign, in a form that is vectorised
    }
    return 4 * lower > bins.size();
}

std::pair<double, double> sumAndLargest(std::span<const double> values) {
    return {
        std::reduce(values.begin(), values.end()),
        std::reduce(values.begin(), values.end(), 0.0, [](double a, double b) { return std::max(a, b); })};
}

// Local peaks, leaving out the stretches that are plainly noise.
std::vector<std::size_t> peaksAbove(std::span<const double> power, double weakest) {
    constexpr std::size_t stretch = floorBins / 2;
    std::vector<std::size_t> peaks;
    for (std::size_t start = firstBin; start + 1 < power.size(); start += stretch) {
        const std::span<const double> bins =
            power.subspan(start, std::min(stretch, power.size() - 1 - start));
        const double highest = sumAndLargest(bins).second;
        if (highest <= weakest || !mayBeLine(power, start + bins.size() / 2, highest)) {
            continue;
        }
        const double least = std::max(weakest, std::ranges::min(bins) / farLower);
        for (std::size_t bin = start; bin < start + bins.size(); ++bin) {
            if (power[bin] > std::max(least, power[bin - 1]) && power[bin] >= power[bin + 1]) {
                peaks.push_back(bin);
            }
        }
    }
    return peaks;
}

} // namespace

Line lineAt(const Spectrum& spectrum, std::size_t bin) {
    const double floor = floorAround(spectrum.power, bin);
    const double* const power = &spectrum.power[bin];
    const double sum = power[-1] + power[0] + power[1];
    const double below = std::sqrt(power[-1]);
    const double above = std::sqrt(power[1]);
    // Exact for a steady sine under a Hann window.
    const double offset = 2.0 * (above - below) / (below + 2.0 * std::sqrt(power[0]) + above);
    const double hz = (static_cast<double>(bin) + offset) * spectrum.binHz;
    // In bins: a little for a changing amplitude and for neighbours, and the part that noise adds.
    const double error = 0.04 + 0.6 * std::sqrt(floor / power[0]);
    return {.hz = hz,
            .errorHz = error * spectrum.binHz + speedJitter * hz,
            .power = sum,
            .floor = 3.0 * floor,
            .prominenceDb = decibels(sum, hannBandwidth * floor)};
}

double totalWithoutHum(const Spectrum& spectrum) {
    double total = spectrum.total;
    for (const Line& line : spectrum.lines) {
        total -= spectrum.mains.mayBeHum(line) ? line.power : 0.0;
    }
    return total;
}

double powerAt(std::span<const double> power, double binHz, double hz) {
    const std::size_t bin = nearestBin(binHz, hz);
    return bin >= firstBin && bin + 1 < power.size() ? power[bin - 1] + power[bin] + power[bin + 1] : 0.0;
}

void findLines(Spectrum& spectrum) {
    const std::span<const double> power = spectrum.power;
    spectrum.lines.clear();
    const auto [total, strongest] = sumAndLargest(power.subspan(firstBin));
    spectrum.total = total;

    // The floor is costly, so it is found for the strongest peaks only.
    std::vector<std::size_t> peaks = peaksAbove(power, strongest * dynamicRange);
    const auto powerOf = [&](std::size_t bin) { return power[bin]; };
    if (peaks.size() > maxPeaks) {
        std::ranges::nth_element(peaks, peaks.begin() + maxPeaks, std::greater{}, powerOf);
        peaks.resize(maxPeaks);
    }
    std::ranges::sort(peaks, std::greater{}, powerOf);
    for (const std::size_t bin : peaks) {
        const bool loud = power[bin] > loudRange * strongest;
        if (spectrum.lines.size() < maxLines &&
            mayBeLine(power, bin, (loud ? 1.0 : quietDiscount) * power[bin])) {
            const Line line = lineAt(spectrum, bin);
            if (line.prominenceDb >= (loud ? loudProminenceDb : lineProminenceDb)) {
                spectrum.lines.push_back(line);
            }
        }
    }
    std::ranges::stable_sort(spectrum.lines, std::greater{}, &Line::power);
    spectrum.mains = findMains(spectrum.lines);
}

} // namespace chatter::tones
