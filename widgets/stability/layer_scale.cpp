#include "widgets/stability/layer_scale.h"

#include "core/base/round_numbers.h"
#include "core/base/statistics.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chatter {
namespace {

/// The share of values that may lie past each end.
constexpr double outliers = 0.02;
/// Enough to find those shares.
constexpr std::size_t sampleSize = 20'000;

/// How far the values of one sign reach. A quarter of it is a round number too.
double extent(const std::vector<double>& values, double sign) {
    std::vector<double> sizes;
    for (const double value : values) {
        if (value * sign > 0.0) {
            sizes.push_back(value * sign);
        }
    }
    return sizes.empty() ? 1.0 : roundedUp(quantile(sizes, 1.0 - outliers), {1.0, 2.0, 4.0, 6.0, 8.0});
}

/// A margin is good where it is large, and red must stay the colour of chatter.
QRgb marginColour(double level) {
    return divergingColour(1.0 - level);
}

/// Without the darkest colours, in which the boundary would be lost.
QRgb amountColour(double level) {
    return levelColour(std::lerp(0.12, 1.0, level));
}

/// From the colour of chatter to that of a stable cut, through one that is neither: an even chance is no
/// green.
QRgb chanceColour(double level) {
    constexpr double neither = 0.6;
    const QColor doubt = theme().grid;
    const QColor end = level < neither ? theme().unstableArea : theme().stableArea;
    const double share =
        level < neither ? 1.0 - level / neither : std::pow((level - neither) / (1.0 - neither), 1.5);
    const auto mixed = [&](int from, int to) {
        return static_cast<int>(std::lround(std::lerp(from, to, share)));
    };
    return qRgb(mixed(doubt.red(), end.red()), mixed(doubt.green(), end.green()),
                mixed(doubt.blue(), end.blue()));
}

} // namespace

LayerScale::LayerScale(const Chart& chart, double unitSize)
    : colourMap_(amountColour),
      unitSize_(unitSize),
      aboutZero_(layerInfo(chart.layer).aboutZero || chart.layer == Layer::Multiplier),
      zero_(chart.layer == Layer::Multiplier ? 1.0 : 0.0) {
    std::vector<double> values;
    // A stride that divides the columns would see a few depths only.
    std::size_t stride = chart.cells.size() / sampleSize + 1;
    while (std::gcd(stride, chart.grid.depths.count) > 1) {
        ++stride;
    }
    for (std::size_t index = 0; index < chart.cells.size(); index += stride) {
        if (std::isfinite(chart.cells[index].value)) {
            values.push_back(chart.cells[index].value / unitSize - zero_);
        }
    }
    if (chart.layer == Layer::Chance) {
        colourMap_ = chanceColour;
        high_ = 100.0;
    } else if (aboutZero_) {
        colourMap_ = chart.layer == Layer::GainMargin || chart.layer == Layer::PhaseMargin ? marginColour
                                                                                           : divergingColour;
        low_ = -extent(values, -1.0F);
        high_ = extent(values, 1.0F);
        if (chart.layer == Layer::WallError) { // as bad to one side as to the other
            high_ = std::max(high_, -low_);
            low_ = -high_;
        }
    } else if (!values.empty()) {
        const double low = quantile(values, outliers);
        const double high = quantile(values, 1.0 - outliers);
        const double finest = chart.layer == Layer::Waves ? 1.0 : 0.01;
        const double step = roundedUp(std::max((high - low) / 6, finest), {1.0, 2.0, 5.0});
        low_ = std::floor(low / step) * step;
        steps_ = std::max(1, static_cast<int>(std::ceil((high - low_) / step)));
        high_ = low_ + steps_ * step;
    }
}

double LayerScale::level(double value) const {
    value = value / unitSize_ - zero_;
    const double share =
        aboutZero_ ? 0.5 + std::copysign(0.5 * std::sqrt(value / (value < 0.0 ? low_ : high_)), value)
                   : (value - low_) / (high_ - low_);
    return std::clamp(share, 0.0, 1.0);
}

QStringList LayerScale::labels() const {
    QStringList labels;
    if (aboutZero_) {
        for (const double value : {low_, low_ / 4, 0.0, high_ / 4, high_}) {
            labels << shortText(zero_ + value);
        }
        return labels;
    }
    for (int step = 0; step <= steps_; ++step) {
        labels << shortText(std::lerp(low_, high_, static_cast<double>(step) / steps_));
    }
    return labels;
}

} // namespace chatter
