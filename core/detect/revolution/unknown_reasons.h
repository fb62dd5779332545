// Why the `revolution` method cannot judge a window, for scripts and for people.
#pragma once

#include "core/detect/reading.h"

namespace chatter::revolution {

struct UnknownReason {
    std::string_view code; ///< released: scripts rely on it
    std::string_view text;
};

inline constexpr UnknownReason needsSpeed{"needs-speed",
                                          "This method needs the spindle speed or a tachometer channel."};
inline constexpr UnknownReason irregularPulses{
    "irregular-pulses", "The tachometer channel has no regular pulses. It needs one for each revolution."};
/// Its text names the limits.
inline constexpr std::string_view speedOutOfRange = "speed-out-of-range";
inline constexpr UnknownReason noSignal{
    "no-signal", "A displacement channel is constant. Check the sensor and its cable."};
inline constexpr UnknownReason noDcPart{
    "no-dc-part",
    "The channels have no DC part. This method needs two displacements with the probes' gap in them."};
inline constexpr UnknownReason needsAir{"needs-air",
                                        "The signal rings as in a cut, and no air cutting came first. Start "
                                        "six revolutions before the tool enters."};
inline constexpr UnknownReason measuringAir{"measuring-air", "Air cutting has not been measured yet."};
inline constexpr UnknownReason entering{"entering", "The tool is entering the cut."};
inline constexpr UnknownReason leaving{"leaving", "The tool is leaving the cut."};
inline constexpr UnknownReason noDeflection{
    "no-deflection", "There is more vibration than in air, but the mean has not moved: "
                     "a rapid move, or sensors that pass no DC part."};
inline constexpr UnknownReason speedChanging{"speed-changing", "The spindle speed is changing."};
inline constexpr UnknownReason confirming{"confirming",
                                          "The vibration is that of chatter, but has not lasted yet."};

inline void explain(Reading& reading, const UnknownReason& reason) {
    reading.reason = reason.text;
    reading.reasonCode = reason.code;
}

} // namespace chatter::revolution
