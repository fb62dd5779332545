#include "core/formats/text/speed_column.h"

#include "core/base/statistics.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chatter {
namespace {

/// A stretch's median passes over a tachometer's noise and its missed pulses.
constexpr double stretchSeconds = 0.1;
/// A detector measures the true speed within several times this part of the one it is told.
constexpr double leastChange = 0.005;
constexpr double slowestRpm = 1.0;

} // namespace

SpeedColumn::SpeedColumn(double rateHz)
    : stretchFrames_(std::max<std::int64_t>(1, std::llround(stretchSeconds * rateHz))) {}

void SpeedColumn::add(std::int64_t index, double speedRpm) {
    if (std::isnan(speedRpm)) {
        return;
    }
    if (index - stretchStart_ >= stretchFrames_) {
        closeStretch();
    }
    stretchStart_ = stretch_.empty() ? index : stretchStart_;
    stretch_.push_back(std::abs(speedRpm));
}

void SpeedColumn::closeStretch() {
    if (stretch_.empty()) {
        return;
    }
    const double usual = median(std::exchange(stretch_, {}));
    const double speedRpm = usual < slowestRpm ? 0.0 : usual;
    if (changes_.empty()) {
        changes_.push_back({0, speedRpm});
    } else if (std::abs(speedRpm - changes_.back().speedRpm) > leastChange * speedRpm) {
        changes_.push_back({stretchStart_, speedRpm});
    }
}

std::vector<SpeedChange> SpeedColumn::finish() {
    closeStretch();
    return std::move(changes_);
}

} // namespace chatter
