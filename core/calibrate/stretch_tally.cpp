#include "core/calibrate/stretch_tally.h"

#include <algorithm>

namespace chatter {

void StretchTally::add(const Reading& reading) {
    if (reading.time > from_) {
        showUntil(reading.time);
    }
    if (reading.state == CutState::Chatter && !(shown_ && shown_->state == CutState::Chatter)) {
        alarmSince_ = reading.time;
    }
    shown_ = reading;
    if (begun_) {
        log(reading);
    }
}

void StretchTally::showUntil(double time) {
    if (shown_) {
        if (!begun_) {
            log(*shown_);
        }
        const double duration = time - std::max(shown_->time, from_);
        alarmedTime_ += shown_->state == CutState::Chatter ? duration : 0.0;
        stableTime_ += shown_->state == CutState::Stable ? duration : 0.0;
    }
    begun_ = true;
}

// What lies before the stretch must not make an alarm its longest.
void StretchTally::log(Reading reading) {
    reading.time = std::max(reading.time, from_);
    reading.onset = std::max(reading.onset.value_or(reading.time), from_);
    log_.add(reading);
    if (reading.state == CutState::Chatter && !firstAlarm_) {
        firstAlarm_ = alarmSince_;
    }
}

StretchResult StretchTally::finish(double to) {
    showUntil(to);
    const AnalysisSummary summary = log_.summary();
    return {.from = from_,
            .to = to,
            .verdict = summary.verdict,
            .reason = summary.reason,
            .reasonCode = summary.reasonCode,
            .speedRpm = summary.speedRpm,
            .chatterHz = summary.chatterHz,
            .alarms = static_cast<int>(summary.episodes.size()),
            .firstAlarm = firstAlarm_,
            .alarmedTime = alarmedTime_,
            .stableTime = stableTime_};
}

} // namespace chatter
