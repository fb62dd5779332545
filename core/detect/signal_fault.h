// What a detector says of a window that it cannot judge as it is.
#pragma once

#include "core/detect/reading.h"
#include "core/wording/detect.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace chatter {

/// With fewer, the spindle's first harmonics fold over one another, and no method can judge.
inline constexpr double fewestSamplesPerRevolution = 4.0;

/// Makes the state Unknown, unless it is Chatter.
inline void doubt(Reading& reading, std::string_view code, const Message& reason) {
    if (reading.state != CutState::Chatter) {
        reading.state = CutState::Unknown;
        reading.reason = reason;
        reading.reasonCode = code;
    }
}

inline bool clips(std::span<const double> samples, double fullScale) {
    constexpr double rail = 0.999;
    constexpr double tolerated = 0.005; // a lone click does not spoil a spectrum
    const auto atRail = std::ranges::count_if(
        samples, [limit = rail * fullScale](double sample) { return std::abs(sample) >= limit; });
    return static_cast<double>(atRail) > tolerated * static_cast<double>(samples.size());
}

inline void markClipping(Reading& reading) {
    reading.fault = SignalFault::Clipping;
    doubt(reading, "clipping", say::signalClips());
}

inline void markNoSignal(Reading& reading) {
    reading.fault = SignalFault::NoSignal;
    doubt(reading, "no-signal", say::signalIsConstant());
}

} // namespace chatter
