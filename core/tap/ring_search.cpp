#include "core/tap/ring_search.h"

#include "core/base/units.h"
#include "core/signal/fft.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>
#include <utility>
#include <vector>

namespace chatter::tap {
namespace {

constexpr std::size_t mostPoles = 14;
/// No tool is a sum of modes to better than a percent in amplitude.
constexpr double leastRipple = 1e-4;
/// With more, not even a lone peak could prove itself.
constexpr double mostRipple = 0.3;

Eigen::ArrayXd lineWeights(const RingLines& lines, double ripple) {
    return (lines.noise + std::max(ripple, leastRipple) * lines.power).inverse();
}

/// The likeliest share of the ring's power that is in the error.
double rippleIn(const RingLines& lines, const PoleFit& fit) {
    const Eigen::ArrayXd error = fit.error.cwiseAbs2().rowwise().sum();
    const Eigen::ArrayXd noise = static_cast<double>(lines.values.cols()) * lines.noise;
    double ripple = 1.0;
    for (int round = 0; round < 8; ++round) {
        // Lines that are mostly noise say nothing of it, least of all if the noise is a little misjudged.
        const Eigen::ArrayXd variance = noise + ripple * lines.power;
        const Eigen::ArrayXd say = (lines.power > 10.0 * noise).select(lines.power / variance.square(), 0.0);
        const double all = (say * lines.power).sum();
        ripple = std::clamp(all > 0.0 ? (say * (error - noise)).sum() / all : 0.0, leastRipple, 1.0);
    }
    return ripple;
}

/// Over how many lines the ripple stays alike: early echoes make it broad, and so easier to take for a mode.
double rippleBreadth(const RingLines& lines, const PoleFit& fit, double ripple) {
    const Eigen::ArrayXd variance =
        static_cast<double>(lines.values.cols()) * lines.noise + ripple * lines.power;
    const Eigen::ArrayXd scale = (ripple * lines.power).sqrt() / variance;
    const Eigen::Index rows = scale.size();
    const Eigen::Index lags = std::min<Eigen::Index>(30, rows / 2);
    double sum = 0.0;
    double all = 0.0;
    for (Eigen::Index strike = 0; strike < fit.error.cols(); ++strike) {
        const Eigen::VectorXcd white = fit.error.col(strike).array() * scale;
        const Eigen::VectorXd power = white.cwiseAbs2();
        all += power.sum() * power.sum();
        for (Eigen::Index lag = 1; lag <= lags; ++lag) {
            // Less what chance gives.
            sum += std::norm(white.head(rows - lag).dot(white.tail(rows - lag))) -
                   power.head(rows - lag).dot(power.tail(rows - lag));
        }
    }
    return all > 0.0 ? std::max(1.0, 1.0 + 2.0 * sum / all) : 1.0;
}

/// The decaying tone that is most like the error.
Pole likeliestPole(const RingLines& lines, const PoleFit& fit, const Eigen::ArrayXd& weights) {
    constexpr double widestShare = 0.3; // of its frequency
    const Eigen::Index rows = weights.size();
    const Eigen::MatrixXcd weighted = fit.error.array().colwise() * weights.cast<std::complex<double>>();
    Pole best{.decay = lines.spacingHz(), .omega = twoPi * lines.hz(0)};
    for (const double width : {0.4, 1.2, 3.5, 10.0, 30.0, 90.0}) {
        const auto aside = static_cast<Eigen::Index>(3.0 * width + 2.0);
        Eigen::VectorXcd shape(2 * aside + 1);
        for (Eigen::Index offset = -aside; offset <= aside; ++offset) {
            shape[offset + aside] = 1.0 / std::complex(width, static_cast<double>(offset));
        }
        const Eigen::ArrayXd shapePower = shape.cwiseAbs2();
        for (Eigen::Index row = 0; row < rows; row += static_cast<Eigen::Index>(std::ceil(0.6 * width))) {
            const Eigen::Index from = std::max<Eigen::Index>(0, row - aside);
            const Eigen::Index count = std::min(rows, row + aside + 1) - from;
            const Eigen::Index at = from - row + aside;
            double score = 0.0;
            for (Eigen::Index strike = 0; strike < weighted.cols(); ++strike) {
                score += std::norm(shape.segment(at, count).dot(weighted.col(strike).segment(from, count)));
            }
            score /= (shapePower.segment(at, count) * weights.segment(from, count)).sum();
            if (score > best.need && width * lines.spacingHz() < widestShare * lines.hz(row)) {
                best = {.decay = twoPi * width * lines.spacingHz(),
                        .omega = twoPi * lines.hz(row),
                        .need = score};
            }
        }
    }
    return best;
}

std::vector<Pole> polesByNeed(std::vector<Pole> poles) {
    std::ranges::sort(poles, {}, &Pole::need);
    return poles;
}

/// With one pole more, if that gains enough: a new one, or else one of the strongest split in two.
std::optional<PoleFit> withOneMore(const RingLines& lines, const PoleFit& fit, const Eigen::ArrayXd& weights,
                                   double threshold) {
    constexpr int steps = 8;
    constexpr std::size_t mostSplits = 3;
    std::vector<Pole> poles = fit.poles;
    poles.push_back(likeliestPole(lines, fit, weights));
    for (std::size_t split = 0;; ++split) {
        if (PoleFit more = fitPoles(poles, lines, weights, steps); fit.cost - more.cost > threshold) {
            return more;
        }
        if (split == std::min(mostSplits, fit.poles.size())) {
            return std::nullopt;
        }
        poles = polesByNeed(fit.poles);
        Pole& parent = poles[poles.size() - 1 - split];
        parent.decay *= 0.8;
        Pole twin = parent;
        parent.omega -= 0.6 * parent.decay;
        twin.omega += 0.6 * twin.decay;
        poles.push_back(twin);
    }
}

/// The power of its peak over that of all else there.
double prominenceOf(const Pole& pole, const RingLines& lines, const PoleFit& fit) {
    const Eigen::Index rows = fit.error.rows();
    const auto middle = std::clamp<Eigen::Index>(
        std::lround(pole.omega / twoPi / lines.spacingHz()) - lines.first, 0, rows - 1);
    const Eigen::Index aside = 10 + std::lround(6.0 * pole.decay / twoPi / lines.spacingHz());
    const Eigen::Index from = std::max<Eigen::Index>(0, middle - aside);
    const Eigen::Index count = std::min(rows, middle + aside + 1) - from;
    double others = fit.error.middleRows(from, count).squaredNorm() / static_cast<double>(count);
    for (const Pole& other : fit.poles) {
        // A narrow peak on a broad one hides little of it.
        const double hidden = std::min(1.0, other.decay / pole.decay);
        others += other.omega == pole.omega ? 0.0 : hidden * powerOf(other, pole.omega, lines);
    }
    return powerOf(pole, pole.omega, lines) / others;
}

/// How much more or less than usual a pole must explain. A ripple can mimic a shoulder, the more easily the
/// broader it is, but it cannot raise a peak far above all else.
double burdenOf(double prominence, double ripple, double breadth) {
    constexpr double distinct = 4.0;
    constexpr double towering = 10.0;
    constexpr double harmlessRipple = 0.03;
    if (prominence > towering) {
        return std::min(1.0, harmlessRipple / std::min(ripple, mostRipple));
    }
    return prominence > distinct ? 1.0 : breadth;
}

/// With one pole fewer, if the others can make up for it.
std::optional<PoleFit> withOneFewer(const RingLines& lines, const FoundPoles& found,
                                    const Eigen::ArrayXd& weights) {
    const PoleFit& fit = found.fit;
    const double breadth = rippleBreadth(lines, fit, found.ripple);
    constexpr int steps = 5;
    constexpr double neighbourly = 4.0; // times their widths, within which one pole can stand in for another
    const std::vector<Pole> sorted = polesByNeed(fit.poles);
    for (const Pole& pole : sorted) {
        const double threshold =
            found.threshold * burdenOf(prominenceOf(pole, lines, fit), found.ripple, breadth);
        const bool replaceable = std::ranges::any_of(sorted, [&](const Pole& other) {
            return other.need > pole.need &&
                   std::abs(other.omega - pole.omega) < neighbourly * (other.decay + pole.decay);
        });
        if (pole.need > (replaceable ? 30.0 : 1.5) * threshold) {
            continue;
        }
        std::vector<Pole> poles = sorted;
        poles.erase(poles.begin() + (&pole - sorted.data()));
        if (PoleFit fewer = fitPoles(poles, lines, weights, steps); fewer.cost - fit.cost < threshold) {
            return fewer;
        }
    }
    return std::nullopt;
}

} // namespace

FoundPoles findPoles(const RingLines& lines, const std::stop_token& stop) {
    // Noise gains about one for each strike. This is beyond what it gains anywhere in the band.
    const auto strikes = static_cast<double>(lines.values.cols());
    FoundPoles found{.ripple = 0.1, .threshold = 18.0 + strikes + 6.0 * std::sqrt(strikes)};
    Eigen::ArrayXd weights = lineWeights(lines, found.ripple);
    found.fit = fitPoles({}, lines, weights, 0);
    // Generously at first, since the ripple cannot be told while modes are missing.
    while (found.fit.poles.size() < mostPoles && !stop.stop_requested()) {
        const std::optional<PoleFit> more = withOneMore(lines, found.fit, weights, found.threshold);
        if (!more) {
            break;
        }
        found.ripple = rippleIn(lines, *more);
        weights = lineWeights(lines, std::min(found.ripple, 0.1));
        found.fit = fitPoles(more->poles, lines, weights, 1);
    }
    while (!stop.stop_requested()) {
        found.ripple = rippleIn(lines, found.fit);
        weights = lineWeights(lines, std::min(found.ripple, mostRipple));
        found.fit = fitPoles(found.fit.poles, lines, weights, 4);
        std::optional<PoleFit> fewer = withOneFewer(lines, found, weights);
        if (!fewer) {
            found.fit = fitPoles(found.fit.poles, lines, weights, 20);
            break;
        }
        found.fit = std::move(*fewer);
    }
    return found;
}

std::optional<std::size_t> laterBlow(const RingLines& lines, const PoleFit& fit, Eigen::Index strike) {
    constexpr double blowSeconds = 0.003;
    constexpr double mostOfIt = 0.4;
    constexpr double faintestBlow = 0.04; // of the first
    constexpr double aboveNoise = 30.0;
    // The error, divided by the ring where that stands out of the noise, is what else struck the tool.
    const Eigen::ArrayXcd ring = lines.values.col(strike) - fit.error.col(strike);
    const Eigen::ArrayXd weights = (lines.noise + 0.01 * ring.abs2()).inverse();
    const double first = (weights * ring.abs2()).sum();
    ComplexFft fft(lines.length);
    std::ranges::fill(fft.input(), 0.0);
    Eigen::Map<Eigen::ArrayXcd>(fft.input().data(), ring.size()) =
        weights * ring.conjugate() * fit.error.col(strike).array();
    fft.inverse();
    std::vector<double> power;
    std::ranges::transform(fft.output(), std::back_inserter(power),
                           [](auto value) { return std::norm(value); });
    const auto aside = static_cast<std::ptrdiff_t>(std::ceil(0.5 * blowSeconds * lines.rateHz));
    const auto peak = std::max_element(power.begin(), power.begin() + std::ssize(power) / 2);
    const double near = std::accumulate(peak - std::min(aside, peak - power.begin()), peak + aside, 0.0);
    if (near > mostOfIt * std::accumulate(power.begin(), power.end(), 0.0) && *peak > aboveNoise * first &&
        std::sqrt(*peak) > faintestBlow * first) {
        return static_cast<std::size_t>(peak - power.begin());
    }
    return std::nullopt;
}

} // namespace chatter::tap
