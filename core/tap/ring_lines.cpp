// The spectra of ring-downs, and of the noise around them.
#include "core/base/units.h"
#include "core/signal/fft.h"
#include "core/tap/ring_poles.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>

namespace chatter::tap {
namespace {

constexpr double lowestLineHz = 40.0;
constexpr double highestLineHz = 16000.0;
/// Of the rate. Above it a converter's filter falls.
constexpr double highestLineShare = 0.46;

/// Each value's mean with its neighbours, as many to either side as `aside` gives for its row.
template <typename Reach>
Eigen::ArrayXd runningMean(const Eigen::ArrayXd& values, const Reach& aside) {
    Eigen::ArrayXd means(values.size());
    for (Eigen::Index row = 0; row < values.size(); ++row) {
        const Eigen::Index from = std::max<Eigen::Index>(0, row - aside(row));
        means[row] = values.segment(from, std::min(values.size(), row + aside(row) + 1) - from).mean();
    }
    return means;
}

/// By Welch's method, as a ring's lines would hold it.
Eigen::ArrayXd noiseIn(std::span<const RingDown> rings, const RingLines& lines, RealFft& fft) {
    Eigen::ArrayXd sum = Eigen::ArrayXd::Zero(lines.values.rows());
    double pieces = 0.0; // in lengths of a ring
    for (const RingDown& ring : rings) {
        const std::span<const double> quiet = ring.quiet();
        const std::size_t size = std::min(quiet.size(), lines.length);
        const std::vector<double> window = hannWindow(size);
        for (std::size_t end = quiet.size(); end >= size && size > 2; end -= size / 3) {
            std::ranges::fill(fft.samples(), 0.0);
            std::ranges::transform(quiet.subspan(end - size, size), window, fft.samples().begin(),
                                   std::multiplies());
            fft.forward();
            sum += Eigen::Map<Eigen::ArrayXcd>(&fft.bins()[static_cast<std::size_t>(lines.first)], sum.size())
                       .abs2();
            pieces += static_cast<double>(size) / static_cast<double>(lines.length);
        }
    }
    constexpr double hannPower = 0.375;
    constexpr double wantedLooks = 40.0; // which leave an error of a fifth
    constexpr double leftOfTone = 3.0;
    sum /= hannPower * std::max(pieces, 1e-3);
    const auto aside = static_cast<Eigen::Index>(std::ceil(wantedLooks / std::max(pieces, 0.1)));
    const Eigen::ArrayXd smooth =
        runningMean(sum, [&](Eigen::Index row) { return std::max(aside, row / 25); });
    // A tone that wanders could not be taken out, and is noise at its own lines.
    return (sum > leftOfTone * smooth).select(sum, smooth);
}

} // namespace

RingLines ringLinesOf(std::span<const RingDown> rings, std::size_t length) {
    RingLines lines;
    lines.rateHz = rings.front().rateHz;
    lines.length = length;
    lines.first = static_cast<Eigen::Index>(std::ceil(lowestLineHz / lines.spacingHz()));
    const double topHz = std::min(highestLineHz, highestLineShare * lines.rateHz);
    const Eigen::Index rows = static_cast<Eigen::Index>(topHz / lines.spacingHz()) - lines.first;
    lines.values.resize(rows, std::ssize(rings));
    RealFft fft(length);
    for (Eigen::Index column = 0; const RingDown& ring : rings) {
        std::ranges::copy(ring.ring().first(length), fft.samples().begin());
        fft.forward();
        lines.values.col(column++) =
            Eigen::Map<Eigen::VectorXcd>(&fft.bins()[static_cast<std::size_t>(lines.first)], rows);
    }
    const Eigen::ArrayXd power = lines.values.cwiseAbs2().rowwise().sum();
    // A signal with no noise at all still has its rounding, and a lossy file has bands that are empty.
    constexpr double leastNoise = 1e-8;
    lines.noise = noiseIn(rings, lines, fft).max(leastNoise * power.maxCoeff() + 1e-300);
    lines.power = (runningMean(power, [](Eigen::Index) { return Eigen::Index{2}; }) -
                   static_cast<double>(rings.size()) * lines.noise)
                      .max(0.0);
    lines.delay.resize(rows);
    for (Eigen::Index row = 0; row < rows; ++row) {
        lines.delay[row] = std::polar(1.0, -twoPi * lines.hz(row) / lines.rateHz);
    }
    return lines;
}

} // namespace chatter::tap
