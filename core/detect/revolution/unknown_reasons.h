// Why the `revolution` method cannot judge a window, for scripts and for people.
#pragma once

#include "core/detect/reading.h"
#include "core/wording/detect.h"

namespace chatter::revolution {

struct UnknownReason {
    std::string_view code; ///< released: scripts rely on it
    Phrase<> text;
};

inline constexpr UnknownReason needsSpeed{"needs-speed", say::needsSpeedOrTachometer};
inline constexpr UnknownReason irregularPulses{"irregular-pulses", say::irregularPulses};
/// Its text names the limits.
inline constexpr std::string_view speedOutOfRange = "speed-out-of-range";
inline constexpr UnknownReason noSignal{"no-signal", say::displacementIsConstant};
inline constexpr UnknownReason noDcPart{"no-dc-part", say::noDcPart};
inline constexpr UnknownReason needsAir{"needs-air", say::needsAirFirst};
inline constexpr UnknownReason measuringAir{"measuring-air", say::measuringAir};
inline constexpr UnknownReason entering{"entering", say::toolIsEntering};
inline constexpr UnknownReason leaving{"leaving", say::toolIsLeaving};
inline constexpr UnknownReason noDeflection{"no-deflection", say::noDeflection};
inline constexpr UnknownReason speedChanging{"speed-changing", say::speedIsChanging};
inline constexpr UnknownReason confirming{"confirming", say::chatterHasNotLasted};

inline void explain(Reading& reading, const UnknownReason& reason) {
    reading.reason = reason.text();
    reading.reasonCode = reason.code;
}

} // namespace chatter::revolution
