#include "core/detect/revolution/revolution_rows.h"

#include "core/base/units.h"
#include "core/signal/peak_shift.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chatter {
namespace {

/// The mean range of three normal values, in standard deviations (d2 of control charts).
constexpr double rangeOfThree = 1.693;
/// Run-out tells the speed if it is this many times `ci`, and this many times `mi`: a moving mean has a
/// once-a-revolution part of its own.
constexpr double runoutOverCi = 2.0;
constexpr double runoutOverMi = 20.0;
/// A mode with 4 % damping has three quarters of its power within this of its frequency.
constexpr double resonanceWidth = 0.1;
constexpr std::size_t taperHalfWidth = 2; ///< bins

double range(double a, double b, double c) {
    return std::max({a, b, c}) - std::min({a, b, c});
}

double mean(const std::vector<double>& values) {
    return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

Moments momentsOfChange(const std::vector<double>& before, const std::vector<double>& after) {
    const double shift = mean(after) - mean(before);
    Moments sums;
    for (std::size_t column = 0; column < before.size(); ++column) {
        const double change = after[column] - before[column] - shift;
        sums.second += change * change;
        sums.fourth += change * change * change * change;
    }
    const auto columns = static_cast<double>(before.size());
    return {sums.second / columns, sums.fourth / columns};
}

} // namespace

void RevolutionRows::restart(std::int64_t index) {
    firstIndex_ = index;
    samples_.clear();
}

void RevolutionRows::append(double x, double y) {
    samples_.push_back({{x, y}, std::sqrt(x * x + y * y)});
}

void RevolutionRows::forgetBefore(double index) {
    const std::int64_t count =
        std::clamp<std::int64_t>(static_cast<std::int64_t>(index) - firstIndex_, 0, std::ssize(samples_));
    samples_.erase(samples_.begin(), samples_.begin() + count);
    firstIndex_ += count;
}

// Positions are weighted by a triangle two revolutions wide. Like a plain mean it is blind to run-out, and
// far less of a chatter wave leaks into it.
void RevolutionRows::resample(const RevolutionMarks& marks, RevolutionMeasures& measures) {
    const auto columns = static_cast<std::size_t>((marks[3] - marks[0]) / 3.0);
    const double perColumn = 1.0 / static_cast<double>(columns);
    std::array<std::complex<double>, 3> level{};
    std::array<std::complex<double>, 3> rising{};
    double power = 0.0;
    for (std::size_t row = 0; row < 3; ++row) {
        rows_[row].resize(columns);
        const double start = marks[row] - static_cast<double>(firstIndex_);
        const double length = marks[row + 1] - marks[row];
        for (std::size_t column = 0; column < columns; ++column) {
            const double turn = static_cast<double>(column) * perColumn;
            const double at = start + turn * length;
            const std::size_t index = std::min(static_cast<std::size_t>(at), samples_.size() - 2);
            const double part = at - static_cast<double>(index);
            const Sample& from = samples_[index];
            const Sample& to = samples_[index + 1];
            rows_[row][column] = from.r + part * (to.r - from.r);
            const std::complex<double> position = from.position + part * (to.position - from.position);
            level[row] += position;
            rising[row] += turn * position;
            power += position.real() * position.real() + position.imag() * position.imag();
        }
    }
    measures.positionBefore = (rising[0] + level[1] - rising[1]) * perColumn;
    measures.position = (rising[1] + level[2] - rising[2]) * perColumn;
    const std::complex<double> centre = (level[0] + level[1] + level[2]) * (perColumn / 3.0);
    measures.swing = std::sqrt(std::max(0.0, power * perColumn / 3.0 - std::norm(centre)));
}

RevolutionMeasures RevolutionRows::measure(const RevolutionMarks& marks) {
    RevolutionMeasures measures;
    resample(marks, measures);
    double sum = 0.0;
    double squares = 0.0;
    for (std::size_t column = 0; column < rows_[0].size(); ++column) {
        const double spread = range(rows_[0][column], rows_[1][column], rows_[2][column]);
        sum += spread;
        squares += spread * spread;
    }
    const auto columns = static_cast<double>(rows_[0].size());
    measures.ci = sum / columns / rangeOfThree;
    measures.ciSd = std::sqrt(std::max(0.0, squares - sum * sum / columns) / (columns - 1.0)) / rangeOfThree;
    measures.mi = range(mean(rows_[0]), mean(rows_[1]), mean(rows_[2]));
    measures.change = momentsOfChange(rows_[1], rows_[2]);
    return measures;
}

std::optional<double> RevolutionRows::speedRatio(const RevolutionMeasures& measures) const {
    if (measures.swing < measures.ci * runoutOverCi / std::numbers::sqrt2) {
        return std::nullopt;
    }
    const auto columns = static_cast<double>(rows_[0].size());
    const std::complex<double> step = std::polar(1.0, -twoPi / columns);
    std::complex<double> turn = 2.0 / columns;
    std::complex<double> first;
    std::complex<double> last;
    for (std::size_t column = 0; column < rows_[0].size(); ++column) {
        first += rows_[0][column] * turn;
        last += rows_[2][column] * turn;
        turn *= step;
    }
    const double runout = std::min(std::abs(first), std::abs(last));
    if (runout <= std::max(runoutOverCi * measures.ci, runoutOverMi * measures.mi)) {
        return std::nullopt;
    }
    return 1.0 + std::arg(last / first) / (2.0 * twoPi);
}

ResidualTone RevolutionRows::tone(double lowestOrder) {
    const std::size_t columns = rows_[0].size();
    const std::size_t size = fastFftSize(2 * columns);
    if (!fft_ || fft_->samples().size() != size) {
        fft_.emplace(size);
    }
    if (taper_.size() != 2 * columns) {
        taper_ = hannWindow(2 * columns);
    }
    const std::span<double> samples = fft_->samples();
    std::ranges::fill(samples, 0.0);
    for (std::size_t column = 0; column < columns; ++column) {
        samples[column] = (rows_[1][column] - rows_[0][column]) * taper_[column];
        samples[columns + column] = (rows_[2][column] - rows_[1][column]) * taper_[columns + column];
    }
    fft_->forward();
    std::vector<double> power(fft_->bins().size());
    std::ranges::transform(fft_->bins(), power.begin(), [](std::complex<double> bin) {
        return bin.real() * bin.real() + bin.imag() * bin.imag() + std::numeric_limits<double>::min();
    });

    const double binsPerOrder = static_cast<double>(size) / static_cast<double>(columns);
    const std::size_t lowest =
        std::clamp<std::size_t>(static_cast<std::size_t>(lowestOrder * binsPerOrder), 1, power.size() - 2);
    const std::span<const double> band = std::span(power).subspan(lowest, power.size() - 1 - lowest);
    const auto inBand = static_cast<std::size_t>(std::ranges::max_element(band) - band.begin());
    const std::size_t peak = lowest + inBand;
    const std::size_t width =
        std::max(taperHalfWidth, static_cast<std::size_t>(resonanceWidth * static_cast<double>(peak)));
    const std::size_t from = inBand - std::min(inBand, width);
    const std::span<const double> near = band.subspan(from, std::min(band.size(), inBand + width + 1) - from);

    const double below = std::log(power[peak - 1] / power[peak]);
    const double above = std::log(power[peak + 1] / power[peak]);
    const double between = below + above < 0.0 ? std::clamp(peakShift(below, above), -0.5, 0.5) : 0.0;
    return {.order = (static_cast<double>(peak) + between) / binsPerOrder,
            .share = std::reduce(near.begin(), near.end()) / std::reduce(band.begin(), band.end())};
}

} // namespace chatter
