#include "core/detect/revolution/tachometer.h"

#include <algorithm>

namespace chatter {
namespace {

/// The switching levels lie this far inside the signal's range.
constexpr double hysteresis = 0.35;
/// An edge after a low shorter than this share of the usual one is bounce.
constexpr double bounceShare = 0.4;
/// Each such edge shortens the usual low, so that the long one of a standstill is forgotten.
constexpr double stayMemory = 0.9;
/// A missed or doubled pulse changes a revolution by far more, and a spindle by less.
constexpr double mostUnevenness = 1.1;

} // namespace

bool Tachometer::rises(double value, double index) {
    // Starting over keeps one spike from spoiling the levels for good.
    if (!lowest_ || index - heardAt_ > longestRevolution_) {
        lowest_ = highest_ = value;
        pulseHeight_ = 0.0;
        heardAt_ = index;
    }
    const double lowest = std::min(*lowest_, value);
    lowest_ = lowest;
    highest_ = std::max(highest_, value);
    const double height = highest_ - lowest;
    if (height > 2.0 * pulseHeight_) { // the edges so far were noise
        pulseHeight_ = height;
        usualStay_ = 0.0;
        count_ = 0;
    }
    if (high_ && value < lowest + hysteresis * height) {
        high_ = false;
        fellAt_ = index;
    } else if (!high_ && value > highest_ - hysteresis * height) {
        high_ = true;
        const double stay = index - fellAt_;
        const bool bounce = stay < bounceShare * usualStay_;
        usualStay_ = bounce ? stayMemory * usualStay_ : stay;
        return !bounce;
    }
    return false;
}

std::optional<RevolutionMarks> Tachometer::push(double value, std::int64_t index) {
    const auto at = static_cast<double>(index);
    if (!rises(value, at)) {
        return std::nullopt;
    }
    heardAt_ = at;
    marks_ = {marks_[1], marks_[2], marks_[3], at};
    const auto [shortest, longest] =
        std::minmax({marks_[1] - marks_[0], marks_[2] - marks_[1], marks_[3] - marks_[2]});
    if (++count_ < marks_.size() || longest > mostUnevenness * shortest) {
        return std::nullopt;
    }
    return marks_;
}

} // namespace chatter
