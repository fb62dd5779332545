#include "core/tap/fit_lines.h"

#include "core/base/statistics.h"
#include "core/base/units.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace chatter::tap {
namespace {

/// Independent lines to judge the noise by: enough for a median to pass over a resonance.
constexpr std::size_t noiseLines = 32;
/// No structure is a sum of modes to better than this share of its typical peak, however quiet the sensor.
constexpr double modelError = 0.03;
constexpr double peakQuantile = 0.9;
/// Keeps a line without any coherence from dividing by zero.
constexpr double leastCoherence = 1e-4;
/// Of the frequency: the widest stretch that a search takes as one line.
constexpr double searchStep = 0.002;
/// It ends sooner where the response changes by this share, and by this many times its error.
constexpr double steepChange = 0.1;
constexpr double beyondNoise = 5.0;

/// The noise of the accelerance in each block of lines, from second differences `lag` lines wide.
std::vector<double> blockNoise(const std::vector<FitLine>& lines, std::size_t lag) {
    const auto accelerance = [&](std::size_t i) { return lines[i].value * lines[i].omega * lines[i].omega; };
    const std::size_t block = noiseLines * lag;
    std::vector<double> noise;
    for (std::size_t from = 0; from < lines.size(); from += block) {
        std::vector<double> squares;
        const std::size_t end = std::min(from + 2 * block, lines.size());
        for (std::size_t i = std::max(from, block) - block; i + 2 * lag < end; ++i) {
            squares.push_back(
                std::norm(accelerance(i) - 2.0 * accelerance(i + lag) + accelerance(i + 2 * lag)));
        }
        // The difference has 6 times the variance, and the median of its square is ln 2 of the mean.
        noise.push_back(squares.empty() ? 0.0
                                        : std::sqrt(quantile(squares, 0.5) / (6.0 * std::numbers::ln2)));
    }
    return noise;
}

/// An accelerometer's drift, as an accelerance. No structure has a positive imaginary part where it is hit,
/// so what the lowest lines show of one is error.
double drift(const std::vector<FitLine>& lines) {
    double most = 0.0;
    for (std::size_t i = 0; i < std::min(noiseLines, lines.size() / 10); ++i) {
        most = std::max(most, lines[i].value.imag() * lines[i].omega * lines[i].omega);
    }
    return most;
}

/// The median of the neighbours'. A line's own is high where its noise adds to it, and as a weight would
/// make faint modes too high.
double coherenceNear(const Frf& frf, std::size_t line) {
    constexpr std::size_t reach = 4;
    std::vector<double> near;
    for (std::size_t i = line - std::min(line, reach); i < std::min(line + reach + 1, frf.coherence.size());
         ++i) {
        if (i != line && std::isfinite(frf.coherence[i])) {
            near.push_back(frf.coherence[i]);
        }
    }
    return near.empty() ? 1.0 : std::clamp(quantile(near, 0.5), leastCoherence, 1.0);
}

/// Whether two lines can be averaged without blunting a peak.
bool alike(const FitLine& first, const FitLine& line) {
    const double allowed = std::max(steepChange * std::abs(first.value), beyondNoise / first.weight);
    return line.omega < first.omega * (1.0 + searchStep) && std::abs(line.value - first.value) <= allowed;
}

} // namespace

double linesSharingNoise(const std::vector<FitLine>& lines, double addedDecay) {
    if (lines.size() < 2) {
        return 1.0;
    }
    const double step = (lines.back().omega - lines.front().omega) / static_cast<double>(lines.size() - 1);
    return std::clamp(twoPi * addedDecay / step, 1.0, static_cast<double>(lines.size()));
}

std::vector<FitLine> weightedLines(const Frf& frf) {
    std::vector<FitLine> lines;
    std::vector<double> sizes;
    for (std::size_t i = 0; i < std::min(frf.frequenciesHz.size(), frf.receptance.size()); ++i) {
        const double hz = frf.frequenciesHz[i];
        const double omega = twoPi * hz;
        const double size = std::abs(frf.receptance[i]);
        const bool inBand = frf.highHz <= frf.lowHz || (hz >= frf.lowHz && hz <= frf.highHz);
        if (inBand && std::isfinite(size + omega) && omega > (lines.empty() ? 0.0 : lines.back().omega)) {
            lines.push_back({omega, frf.receptance[i], std::sqrt(coherenceNear(frf, i))});
            sizes.push_back(size);
        }
    }
    const double floor = lines.empty() ? 0.0 : modelError * quantile(sizes, peakQuantile);
    if (floor <= 0.0) {
        return {};
    }
    const auto lag = static_cast<std::size_t>(linesSharingNoise(lines, frf.addedDecay));
    const std::vector<double> noise = blockNoise(lines, lag);
    const double drifting = drift(lines);
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const double error = std::hypot(noise[i / (noiseLines * lag)], drifting);
        lines[i].weight /= std::hypot(error / (lines[i].omega * lines[i].omega), floor);
    }
    return lines;
}

std::vector<FitLine> thinned(const std::vector<FitLine>& lines) {
    std::vector<FitLine> result;
    for (auto line = lines.begin(); line != lines.end();) {
        FitLine sum;
        for (const FitLine& first = *line; line != lines.end() && alike(first, *line); ++line) {
            const double share = line->weight * line->weight;
            sum.omega += share * line->omega;
            sum.value += share * line->value;
            sum.weight += share;
        }
        result.push_back({sum.omega / sum.weight, sum.value / sum.weight, std::sqrt(sum.weight)});
    }
    return result;
}

} // namespace chatter::tap
