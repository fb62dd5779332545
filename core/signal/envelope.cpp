#include "core/signal/envelope.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Fine enough to show single teeth entering the cut when zoomed in.
constexpr double pointsPerSecond = 2000.0;

} // namespace

Envelope::Envelope(double rateHz)
    : rateHz_(rateHz), stretch_(static_cast<std::int64_t>(std::ceil(rateHz / pointsPerSecond))) {}

void Envelope::push(std::int64_t firstIndex, std::span<const double> samples,
                    std::deque<EnvelopePoint>& points) {
    for (std::int64_t index = firstIndex; const double sample : samples) {
        if (open_ && index >= openUntil_) {
            points.push_back(*open_);
            open_.reset();
        }
        if (std::isfinite(sample)) {
            if (!open_) {
                open_ = {static_cast<double>(index) / rateHz_, sample, sample};
                openUntil_ = (index / stretch_ + 1) * stretch_;
            }
            open_->low = std::min(open_->low, sample);
            open_->high = std::max(open_->high, sample);
        }
        ++index;
    }
}

} // namespace chatter
