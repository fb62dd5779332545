#include "core/advise/steady_chatter.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chatter {
namespace {

/// An alarm after this many seconds without one is another cut, which need not resemble the last. The
/// longest window of any method is as long.
constexpr double longestPause = 2.0;
/// A tone has settled when it has stayed within this share for this many seconds.
constexpr double restingShare = 0.005;
constexpr double restingTime = 0.25;
/// One that never rests keeps the operator waiting no longer than this.
constexpr double longestGlide = 1.0;

bool within(double value, double of, double share) {
    return std::abs(value - of) <= share * of;
}

} // namespace

bool SteadyChatter::HeldValue::differsFrom(std::optional<double> heard) const {
    return heard && !(value_ && within(*heard, *value_, tolerance_));
}

void SteadyChatter::HeldValue::hear(double time, std::optional<double> heard, bool atOnce) {
    if (!heard) {
        return;
    }
    if (!differsFrom(heard)) {
        rival_.reset();
        return;
    }
    if (!rival_ || !within(*heard, *rival_, tolerance_)) {
        rival_ = heard;
        rivalSince_ = time;
    }
    if (!value_ || atOnce || time - rivalSince_ >= lasting_) {
        value_ = heard;
        rival_.reset();
    }
}

void SteadyChatter::hear(const Reading& reading, std::optional<double> givenRpm) {
    if (reading.state != CutState::Chatter) {
        if (std::exchange(glide_, std::nullopt) && last_) {
            take(*last_, true);
        }
        return;
    }
    const Heard heard{reading.time, reading.chatterHz, reading.speedRpm ? reading.speedRpm : givenRpm};
    const bool afterPause = !last_ || heard.time - last_->time > longestPause;
    last_ = heard;
    if (afterPause && heard.chatterHz &&
        (tone_.differsFrom(heard.chatterHz) || speed_.differsFrom(heard.speedRpm))) {
        glide_ = Glide{heard.time, *heard.chatterHz, heard.time};
    }
    if (!glides(heard)) {
        const bool settled = std::exchange(glide_, std::nullopt).has_value();
        take(heard, settled || afterPause);
    }
}

bool SteadyChatter::glides(const Heard& heard) {
    if (!glide_) {
        return false;
    }
    if (heard.chatterHz && !within(*heard.chatterHz, glide_->restingHz, restingShare)) {
        glide_->restingHz = *heard.chatterHz;
        glide_->restingSince = heard.time;
    }
    return heard.time - glide_->restingSince < restingTime && heard.time - glide_->start < longestGlide;
}

void SteadyChatter::take(const Heard& heard, bool atOnce) {
    const std::optional<double> before = speed_.value();
    speed_.hear(heard.time, heard.speedRpm, atOnce);
    if (before && speed_.value() != before) {
        if (std::ranges::none_of(triedRpm_,
                                 [&](double tried) { return within(*before, tried, speedUncertainty); })) {
            triedRpm_.push_back(*before);
        }
        // The tone moves with the speed, if only by a little.
        if (heard.chatterHz) {
            tone_ = {toneTolerance, toneSeconds};
        }
    }
    tone_.hear(heard.time, heard.chatterHz, atOnce);
}

ChatteringCut SteadyChatter::steadied(ChatteringCut cut) const {
    cut.chatterHz = tone_.value().value_or(cut.chatterHz);
    if (speed_.value()) {
        cut.speedRpm = speed_.value();
    }
    cut.triedRpm = triedRpm_;
    return cut;
}

} // namespace chatter
