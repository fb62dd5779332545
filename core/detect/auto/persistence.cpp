#include "core/detect/auto/persistence.h"

#include <algorithm>
#include <cmath>

namespace chatter::tones {
namespace {

// Overlapping windows are not independent, so no score counts for more than this, for or against.
constexpr double surestOdds = 2.5;
// The surest tone raises the alarm in this time, but never in fewer windows.
constexpr double quickestAlarm = 0.18;
constexpr double fewestWindows = 2.5;
// The alarm bridges a beat or a dropout twice as long as that.
constexpr double releaseFactor = 0.5;
// While it sounds, the tone that raised it need not be as likely to keep it up.
constexpr double holdingOdds = 2.0;

constexpr double suspicionFactor = 0.4;
constexpr double doubtFrom = 0.3;
constexpr double doubtUntil = 0.15;
constexpr double calmFrom = 0.1;
constexpr double calmUntil = 0.15;

} // namespace

void Persistence::restart() {
    const bool unquiet = alarm_ || doubtful_;
    *this = {};
    doubtful_ = unquiet;
    suspicion_ = unquiet ? doubtFrom : suspicion_;
}

void Persistence::add(double odds, double ofSameTone, double seconds) {
    constexpr double rounding = 1e-9;
    const double most = std::min(seconds / quickestAlarm, 1.0 / fewestWindows) + rounding;
    const double step =
        most * std::clamp((alarm_ ? std::max(odds, ofSameTone + holdingOdds) : odds) / surestOdds, -1.0, 1.0);
    sum_ = std::clamp(sum_ + (alarm_ && step < 0.0 ? releaseFactor * step : step), 0.0, 1.0);
    const bool was = alarm_;
    alarm_ = was ? sum_ > 0.0 : sum_ >= 1.0;

    suspicion_ += suspicionFactor * most * (1.0 / (1.0 + std::exp(-odds)) - suspicion_);
    suspicion_ = was ? 0.0 : suspicion_;
    doubtful_ = suspicion_ > (doubtful_ ? doubtUntil : doubtFrom);
    calm_ = suspicion_ < (calm_ ? calmUntil : calmFrom);
}

} // namespace chatter::tones
