#include "core/dynamics/response_curve.h"

#include "core/base/error.h"
#include "core/base/interval.h"
#include "core/base/statistics.h"
#include "core/base/units.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

using Complex = std::complex<double>;
using Knot = ResponseCurve::Knot;

constexpr std::size_t fewestLines = 16;
/// A parabola reaches at most this share of its frequency to either side.
constexpr double widestShare = 0.06;
/// It may miss the lines by this many times their noise, or by these shares of its own and the peak's size.
constexpr double noiseAllowed = 1.3;
constexpr double ownShare = 0.004;
constexpr double peakShare = 0.001;
/// A value within this many of its standard errors is noise.
constexpr double significant = 3.0;
/// Outside the band, of the distance to it.
constexpr double stepShare = 0.15;

struct Line {
    double omega = 0.0;
    Complex value;
};

std::span<const Line> around(std::span<const Line> lines, std::size_t centre, std::size_t reach) {
    const std::size_t count = std::min(2 * reach + 1, lines.size());
    return lines.subspan(std::min(centre - std::min(centre, reach), lines.size() - count), count);
}

/// In lines, and no fewer than it takes to tell noise from a trend.
std::size_t widestReach(std::span<const Line> lines, std::size_t centre) {
    constexpr std::ptrdiff_t least = 4;
    const auto first =
        std::ranges::lower_bound(lines, (1.0 - widestShare) * lines[centre].omega, {}, &Line::omega);
    return static_cast<std::size_t>(
        std::max(least, static_cast<std::ptrdiff_t>(centre) - (first - lines.begin())));
}

/// An accelerometer's drift, integrated twice, falls from the lowest line on, whereas a structure's
/// response rises to its first mode. This is the line at the bottom of the valley between them.
std::size_t pastDrift(std::span<const Line> lines) {
    constexpr double riseToMode = 2.0;
    // A band that starts higher than this share of its top was cut by someone who saw the drift.
    constexpr double driftShare = 0.05;
    if (lines.front().omega > driftShare * lines.back().omega) {
        return 0;
    }
    std::size_t valley = 0;
    double least = INFINITY;
    for (std::size_t line = 0; line + fewestLines < lines.size(); line += widestReach(lines, line) / 2) {
        std::vector<double> sizes;
        for (const Line& near : around(lines, line, widestReach(lines, line))) {
            sizes.push_back(std::abs(near.value));
        }
        const double size = median(sizes);
        if (size > riseToMode * least) {
            return valley;
        }
        if (size < least) {
            least = size;
            valley = line;
        }
    }
    return 0;
}

/// RMS, from fourth differences, in which a smooth curve leaves next to nothing.
double noiseOf(std::span<const Line> lines) {
    std::vector<double> squares;
    for (std::size_t i = 0; i + 4 < lines.size(); ++i) {
        squares.push_back(std::norm(lines[i].value - 4.0 * lines[i + 1].value + 6.0 * lines[i + 2].value -
                                    4.0 * lines[i + 3].value + lines[i + 4].value));
    }
    // The weights' squares add up to 70, and the median of a squared complex normal is ln 2 of its mean.
    return std::sqrt(median(squares) / (70.0 * std::numbers::ln2));
}

struct Parabola {
    Knot knot;
    double misfit = 0.0;   ///< RMS
    double variance = 0.0; ///< of the knot's value, over that of a line
};

/// Least squares, by polynomials that are orthogonal over the lines.
Parabola fitParabola(std::span<const Line> lines, double omega) {
    const auto count = static_cast<double>(lines.size());
    double centre = 0.0;
    for (const Line& line : lines) {
        centre += line.omega / count;
    }
    double squares = 0.0;
    double cubes = 0.0;
    for (const Line& line : lines) {
        const double x = line.omega - centre;
        squares += x * x;
        cubes += x * x * x;
    }
    const auto bow = [&](double x) { return x * (x - cubes / squares) - squares / count; };
    double bows = 0.0;
    Complex mean;
    Complex tilt;
    Complex bend;
    for (const Line& line : lines) {
        const double x = line.omega - centre;
        bows += bow(x) * bow(x);
        mean += line.value / count;
        tilt += line.value * x / squares;
        bend += line.value * bow(x);
    }
    bend /= bows;
    const auto at = [&](double x) { return mean + tilt * x + bend * bow(x); };
    double misfit = 0.0;
    for (const Line& line : lines) {
        misfit += std::norm(line.value - at(line.omega - centre));
    }
    const double x = omega - centre;
    return {{omega, at(x), tilt + bend * (2.0 * x - cubes / squares)},
            std::sqrt(misfit / count),
            1.0 / count + x * x / squares + bow(x) * bow(x) / bows};
}

/// From the widest parabola that fits about this line, with how many lines it reaches to either side.
std::pair<Knot, std::size_t> knotAt(std::span<const Line> lines, std::size_t line, double peak) {
    const double noise = noiseOf(around(lines, line, 2 * fewestLines));
    std::size_t reach = widestReach(lines, line);
    Parabola fit = fitParabola(around(lines, line, reach), lines[line].omega);
    while (reach > 1 && fit.misfit > std::max({noiseAllowed * noise, ownShare * std::abs(fit.knot.value),
                                               peakShare * peak})) {
        reach = reach * 3 / 4;
        fit = fitParabola(around(lines, line, reach), lines[line].omega);
    }
    const double doubt = std::pow(significant * noise, 2) * fit.variance;
    const double kept = std::norm(fit.knot.value) > doubt ? 1.0 - doubt / std::norm(fit.knot.value) : 0.0;
    return {{fit.knot.omega, kept * fit.knot.value, kept * fit.knot.slope}, reach};
}

double height(const Knot& knot) {
    return std::abs(knot.value.imag());
}

} // namespace

ResponseCurve::ResponseCurve(const MeasuredResponse& response) : direction_(response.direction) {
    const Frf& frf = *response.frf;
    std::vector<Line> band;
    for (std::size_t line = 0; line < frf.frequenciesHz.size(); ++line) {
        if (frf.frequenciesHz[line] >= frf.lowHz && frf.frequenciesHz[line] <= frf.highHz) {
            band.push_back({twoPi * frf.frequenciesHz[line], frf.receptance[line]});
        }
    }
    if (band.size() < fewestLines) {
        throw Error("the measured response has too few frequencies in the band that can be trusted");
    }
    const auto lines = std::span<const Line>(band).subspan(pastDrift(band));
    const double peak =
        std::abs(std::ranges::max(lines, {}, [](const Line& line) { return std::norm(line.value); }).value);
    for (std::size_t line = 0; line < lines.size();) {
        const auto [knot, reach] = knotAt(lines, line, peak);
        knots_.push_back(knot);
        line += (reach + 1) / 2;
    }
    if (knots_.size() < 2 || !(height(std::ranges::max(knots_, {}, height)) > 0.0)) {
        throw Error("the measured response shows no resonance above its noise");
    }
}

Complex ResponseCurve::at(double omega) const {
    if (omega < 0.0) {
        return std::conj(at(-omega));
    }
    const auto next = std::ranges::upper_bound(knots_, omega, {}, &Knot::omega);
    if (next == knots_.begin()) {
        // A spring. Only a negative real part makes lobes, so none is made up.
        const double spring = std::max(next->value.real(), 0.0);
        return spring + (next->value - spring) * (omega / next->omega);
    }
    const Knot& last = *std::prev(next);
    if (next == knots_.end()) {
        // A mass.
        const double ratio = last.omega / omega;
        return ratio * ratio * Complex(last.value.real(), ratio * last.value.imag());
    }
    // Hermite's cubic.
    const double width = next->omega - last.omega;
    const double t = (omega - last.omega) / width;
    const Complex rise = next->value - last.value;
    return last.value + t * rise +
           t * (1.0 - t) * ((1.0 - t) * (width * last.slope - rise) - t * (width * next->slope - rise));
}

/// By the relation of Kramers and Kronig, from the imaginary part.
double ResponseCurve::staticReceptance() const {
    double sum = 0.0;
    for (std::size_t i = 1; i < knots_.size(); ++i) {
        const Knot& low = knots_[i - 1];
        const Knot& high = knots_[i];
        sum -= 2.0 * (low.value + high.value).imag() * (high.omega - low.omega) /
               (pi * (high.omega + low.omega));
    }
    return std::max(sum, at(0.0).real());
}

double ResponseCurve::step(double omega) const {
    constexpr double mostPieces = 4.0;
    const auto next = std::clamp(std::ranges::upper_bound(knots_, omega, {}, &Knot::omega),
                                 knots_.begin() + 1, knots_.end() - 1);
    const Knot& last = *std::prev(next);
    // Lines may be too far apart for a sharp peak.
    const double size = stepShare * (std::abs(last.value) + std::abs(next->value));
    const double pieces =
        size > 0.0 ? std::clamp(std::abs(next->value - last.value) / size, 1.0, mostPieces) : 1.0;
    return std::max((next->omega - last.omega) / pieces,
                    stepShare * std::max(last.omega - omega, omega - next->omega));
}

std::vector<Mode> ResponseCurve::peaks() const {
    constexpr double leastShare = 0.1;
    constexpr Interval dampingRatios{0.001, 0.5};
    const double least = leastShare * height(std::ranges::max(knots_, {}, height));
    std::vector<Mode> found;
    for (std::size_t i = 0; i < knots_.size(); ++i) {
        const Knot& knot = knots_[i];
        if (height(knot) >= least && (i == 0 || height(knot) >= height(knots_[i - 1])) &&
            (i + 1 == knots_.size() || height(knot) >= height(knots_[i + 1]))) {
            // At a resonance G is 1 / (2kζ), and turns by a radian in ζω.
            const double zeta = std::clamp(std::abs(knot.value) / (std::abs(knot.slope) * knot.omega),
                                           dampingRatios.low, dampingRatios.high);
            found.push_back({direction_, knot.omega / twoPi, zeta, 0.5 / (zeta * height(knot))});
        }
    }
    return found;
}

} // namespace chatter
