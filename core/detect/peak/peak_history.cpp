#include "core/detect/peak/peak_history.h"

#include "core/detect/peak/peak_detector.h"

#include <algorithm>
#include <cmath>

namespace chatter::peak {
namespace {

template <typename Item>
void append(std::deque<Item>& items, Item item, std::size_t most) {
    items.push_back(std::move(item));
    if (items.size() > most) {
        items.pop_front();
    }
}

} // namespace

void PeakHistory::add(const Reading& reading, std::optional<double> removalRate) {
    if (!reading.spectrum || reading.features.size() != FeatureCount || !reading.features[Ratio]) {
        return;
    }
    const auto value = [&](Feature feature) { return reading.features[feature].value_or(0.0); };
    // Cutting time starts again when the first level proves to be the sensor's offset.
    if (!points_.empty() && value(CuttingTime) <= points_.back().time) {
        *this = {};
    }
    lineHz_ = reading.features[LineHz];
    growing_ = reading.features[TimeLeft].has_value();
    growth_.reset();
    if (reading.features[GrowthRate]) {
        growth_ = {value(FitStart), value(FitEnd), value(FitStartRatio), value(GrowthRate), value(LineHz)};
    }
    addPoint(value(CuttingTime), value(Ratio), removalRate);
    addSpectrum(*reading.spectrum, value(CuttingTime), std::lround(value(Pass)));
}

void PeakHistory::addPoint(double time, double ratio, std::optional<double> removalRate) {
    if (removalRate && !removalRate_) {
        for (RatioPoint& point : points_) {
            point.removed = *removalRate * point.time;
        }
    }
    removalRate_ = removalRate;
    const RatioPoint last = points_.empty() ? RatioPoint{} : points_.back();
    append(points_, {time, last.removed + removalRate.value_or(0.0) * (time - last.time), ratio}, keptPoints);
}

void PeakHistory::addSpectrum(const LineSpectrum& spectrum, double time, std::int64_t pass) {
    SpectrumColumn column{.step = 1.0, .binHz = spectrum.stepHz, .amplitudes = spectrum.amplitudes};
    const auto second = static_cast<std::int64_t>(time);
    for (column.number = seconds_.empty() ? second : seconds_.back()->number + 1; column.number <= second;
         ++column.number) {
        column.time = static_cast<double>(column.number) + 0.5;
        append(seconds_, std::make_shared<const SpectrumColumn>(column), keptSeconds);
        scaler_.push(column, lineHz_);
    }

    if (passes_.empty() || passes_.back()->number != pass) {
        spectraInPass_ = 1;
    } else {
        const float share = 1.0F / static_cast<float>(++spectraInPass_);
        std::ranges::transform(column.amplitudes, passes_.back()->amplitudes, column.amplitudes.begin(),
                               [share](float fresh, float mean) { return std::lerp(mean, fresh, share); });
        passes_.pop_back();
    }
    column.number = pass;
    column.time = static_cast<double>(pass);
    append(passes_, std::make_shared<const SpectrumColumn>(std::move(column)), keptPasses);
}

std::optional<RatioPoint> PeakHistory::forecast(double threshold) const {
    if (!growth_ || !growing_ || points_.back().ratio >= threshold) {
        return std::nullopt;
    }
    const RatioPoint& now = points_.back();
    const double left = growth_->timeFrom(now.ratio, threshold);
    return RatioPoint{now.time + left, now.removed + left * removalRate_.value_or(0.0), threshold};
}

} // namespace chatter::peak
