// What a detector showed during one stretch of a recording. Each reading shows until the next.
#pragma once

#include "core/detect/verdict_log.h"

namespace chatter {

/// Times are in s.
struct StretchResult {
    double from = 0.0;
    double to = 0.0;
    CutState verdict = CutState::Unknown; ///< as for a whole recording
    Message reason;                       ///< why the verdict is Unknown
    std::string reasonCode;
    std::optional<double> speedRpm;   ///< measured
    std::optional<double> chatterHz;  ///< of the longest alarm
    int alarms = 0;                   ///< one that was on at the stretch's start counts too
    std::optional<double> firstAlarm; ///< when the first of them came on
    double alarmedTime = 0.0;
    double stableTime = 0.0;

    [[nodiscard]] double duration() const { return to - from; }
};

class StretchTally {
public:
    explicit StretchTally(double from) : from_(from) {}

    /// Takes every reading from the recording's start to the stretch's end.
    void add(const Reading& reading);
    /// `to` lies after the stretch's start, and before no reading.
    [[nodiscard]] StretchResult finish(double to);

private:
    void showUntil(double time);
    void log(Reading reading);

    double from_;
    std::optional<Reading> shown_;
    bool begun_ = false;
    double alarmSince_ = 0.0;
    std::optional<double> firstAlarm_;
    double alarmedTime_ = 0.0;
    double stableTime_ = 0.0;
    VerdictLog log_;
};

} // namespace chatter
