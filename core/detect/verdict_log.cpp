#include "core/detect/verdict_log.h"

#include "core/wording/detect.h"

#include <algorithm>

namespace chatter {

void VerdictLog::add(const Reading& reading) {
    if (reading.reasonCode == leftOutCode) {
        lastTime_.reset();
        chattering_ = false;
        return;
    }
    const double duration = reading.time - lastTime_.value_or(reading.time);
    lastTime_ = reading.time;
    if (reading.speedRpm && reading.state != CutState::NoCut) {
        speed_.add(*reading.speedRpm);
    }
    addMisfit(reading, duration);
    switch (reading.state) {
    case CutState::Chatter:
        addChatter(reading);
        break;
    case CutState::Stable:
        stableTime_ += duration;
        quietTime_ += duration;
        break;
    case CutState::NoCut:
        idleTime_ += duration;
        break;
    case CutState::Unknown:
        addDoubt(reading, duration);
        break;
    }
    chattering_ = reading.state == CutState::Chatter;
}

void VerdictLog::addChatter(const Reading& reading) {
    if (!chattering_) {
        const double earliest = episodes_.empty() ? 0.0 : episodes_.back().episode.end;
        const double start = std::max(reading.onset.value_or(reading.time), earliest);
        episodes_.push_back({.episode = {.start = start, .alarm = reading.time}});
        tone_ = PrevailingValue(toneTolerance);
        episodeSpeed_ = PrevailingValue(speedTolerance);
    }
    if (reading.chatterHz) {
        tone_.add(*reading.chatterHz);
    }
    if (reading.speedRpm) {
        episodeSpeed_.add(*reading.speedRpm);
    }
    LoggedEpisode& present = episodes_.back();
    present.episode.end = std::max(present.episode.alarm, reading.lastHeard.value_or(reading.time));
    present.episode.chatterHz = tone_.value();
    present.speedRpm = episodeSpeed_.value();
    if (reading.feedFactor) {
        present.feedFactor = std::min(*reading.feedFactor, present.feedFactor.value_or(*reading.feedFactor));
    }
    quietTime_ = 0.0;
}

void VerdictLog::addMisfit(const Reading& reading, double duration) {
    if (reading.misfit) {
        misfitSpeed_.add(reading.misfit->speedRpm);
        misfitTimes_[reading.misfit->teeth] += duration;
    } else if (reading.speedRpm && reading.state != CutState::NoCut) {
        fitTime_ += duration;
    }
}

std::optional<Misfit> VerdictLog::misfit() const {
    const auto longest =
        std::ranges::max_element(misfitTimes_, {}, [](const auto& entry) { return entry.second; });
    if (longest == misfitTimes_.end() || longest->second <= fitTime_) {
        return std::nullopt;
    }
    return Misfit{misfitSpeed_.value().value_or(0.0), longest->first};
}

void VerdictLog::addDoubt(const Reading& reading, double duration) {
    constexpr std::size_t maxReasons = 32;
    const auto known = std::ranges::find(doubts_, reading.reason, &Doubt::reason);
    if (known != doubts_.end()) {
        known->duration += duration;
    } else if (doubts_.size() < maxReasons) {
        doubts_.push_back({reading.reason, reading.reasonCode, duration});
    } else {
        doubts_.back().duration += duration;
    }
}

const LoggedEpisode* VerdictLog::longestEpisode() const {
    const auto longest = std::ranges::max_element(
        episodes_, {}, [](const LoggedEpisode& logged) { return logged.episode.end - logged.episode.start; });
    return longest == episodes_.end() ? nullptr : &*longest;
}

AnalysisSummary VerdictLog::summary() const {
    // A knock or a voice passes for a cut for a moment; a cut lasts this long, or half of the signal.
    constexpr double shortestCut = 1.0;

    AnalysisSummary summary{.speedRpm = speed_.value(), .misfit = misfit()};
    for (const LoggedEpisode& logged : episodes_) {
        summary.episodes.push_back(logged.episode);
    }
    double unknownTime = 0.0;
    for (const Doubt& doubt : doubts_) {
        unknownTime += doubt.duration;
    }
    if (const LoggedEpisode* longest = longestEpisode()) {
        summary.verdict = CutState::Chatter;
        summary.chatterHz = longest->episode.chatterHz;
    } else if (stableTime_ > unknownTime && stableTime_ > std::min(shortestCut, idleTime_)) {
        summary.verdict = CutState::Stable;
    } else if (idleTime_ > 0.0 && unknownTime < std::min(shortestCut, idleTime_)) {
        summary.verdict = CutState::NoCut;
        summary.speedRpm.reset();
    } else {
        const Doubt longestDoubt = unknownTime > 0.0 ? std::ranges::max(doubts_, {}, &Doubt::duration)
                                                     : Doubt{say::tooShort(), "too-short"};
        summary.reason = longestDoubt.reason;
        summary.reasonCode = longestDoubt.code;
    }
    return summary;
}

} // namespace chatter
