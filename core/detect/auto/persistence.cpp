#include "core/detect/auto/persistence.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chatter::tones {
namespace {

// Odds count for the alarm from the first of these on. Overlapping windows are not independent, so none
// counts for more than the second beyond it, for or against.
constexpr double evenOdds = 0.35;
constexpr double surestOdds = 1.3;
// With no speed the detector can ask for one, so it alarms only on one tone that is surer: many lines may
// all be the teeth's.
constexpr double evenOddsWithoutSpeed = 1.5;
// The surest tone raises the alarm in this time, but never in fewer windows.
constexpr double quickestAlarm = 0.16;
constexpr double fewestWindows = 2.5;
// On a very slow spindle the windows come further apart than this, and an unsure tone must not wait for as
// many.
constexpr double slowHop = 0.2;
// The alarm bridges a beat or a dropout twice as long as that.
constexpr double releaseFactor = 0.5;
// While it sounds, the tone that raised it need not be as likely to keep it up.
constexpr double holdingOdds = 2.5;
// Chatter glides by less than this within a dropout.
constexpr double sameTone = 0.08;

constexpr double suspicionFactor = 0.4;
constexpr double doubtFrom = 0.3;
constexpr double doubtUntil = 0.15;
constexpr double calmFrom = 0.1;
constexpr double calmUntil = 0.15;

/// What the other tones add to the log of the likeliest one's odds: violent chatter spreads over many lines.
/// A tone counts once, however many channels have it.
double supportFor(double odds, std::span<const ScoredTone> tones) {
    constexpr double remote = 4.0;
    constexpr double sameLine = 0.015;
    // Or the peaks of noise on many channels would add up to an alarm.
    constexpr double mostLines = 3.0;
    double sum = 0.0;
    for (const ScoredTone& tone : tones) {
        const auto outdoes = [&](const ScoredTone& other) {
            return std::abs(other.hz - tone.hz) < sameLine * tone.hz &&
                   std::pair(other.odds, &other) > std::pair(tone.odds, &tone);
        };
        if (tone.odds > std::max(odds, 0.0) - remote && !tone.mayBeTeeth &&
            std::ranges::none_of(tones, outdoes)) {
            sum += std::exp(tone.odds - odds);
        }
    }
    return std::log(std::clamp(sum, 1.0, mostLines));
}

} // namespace

void Persistence::restart() {
    const bool unquiet = alarm_ || doubtful_;
    *this = {};
    doubtful_ = unquiet;
    suspicion_ = unquiet ? doubtFrom : suspicion_;
}

void Persistence::add(std::span<const ScoredTone> tones, double seconds, bool speedGiven) {
    double odds = noOdds;
    ScoredTone counted{.odds = noOdds};
    for (const ScoredTone& tone : tones) {
        odds = std::max(odds, tone.raisingOdds());
        const bool holds = alarm_ && std::abs(tone.hz - heldHz_) < sameTone * heldHz_;
        if (const double own = holds ? tone.odds + holdingOdds : tone.raisingOdds(); own > counted.odds) {
            counted = {tone.hz, own};
        }
    }
    const double support = supportFor(odds, tones);
    counted.odds += speedGiven || alarm_ ? support - evenOdds : -evenOddsWithoutSpeed;
    heldHz_ = counted.odds > 0.0 ? counted.hz : heldHz_;

    constexpr double rounding = 1e-9;
    const double most = std::min(seconds / quickestAlarm, 1.0 / fewestWindows) + rounding;
    const double haste = std::max(1.0, seconds / slowHop);
    const double step = most * std::clamp(haste * counted.odds / surestOdds, -1.0, 1.0);
    sum_ = std::clamp(sum_ + (alarm_ && step < 0.0 ? releaseFactor * step : step), 0.0, 1.0);
    const bool was = alarm_;
    alarm_ = was ? sum_ > 0.0 : sum_ >= 1.0;

    suspicion_ += suspicionFactor * most * (1.0 / (1.0 + std::exp(-odds - support)) - suspicion_);
    suspicion_ = was ? 0.0 : suspicion_;
    doubtful_ = suspicion_ > (doubtful_ ? doubtUntil : doubtFrom);
    calm_ = suspicion_ < (calm_ ? calmUntil : calmFrom);
}

} // namespace chatter::tones
