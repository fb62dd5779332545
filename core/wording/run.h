// What happens to a live run and its recording.
#pragma once

#include "core/base/message.h"

namespace chatter::say {

inline constexpr Phrase<> stretchLeftOut{"The recording left this stretch out on purpose."};
inline constexpr Phrase<> waitingForSpindle{"Waiting for a program to run with the spindle on."};
inline constexpr Phrase<> noSamples{"The source sends no samples."};
inline constexpr Phrase<> recordingFallsBehind{
    "The recording cannot keep up and has a gap; monitoring is not affected. Record to a faster disk."};
inline constexpr Phrase<Message> recordingStopped{
    "The recording has stopped; monitoring is not affected. {}"};
inline constexpr Phrase<double, Message> recordingStoppedAfter{
    "The recording has stopped and keeps its first {:.1f} s; monitoring is not affected. {}"};

} // namespace chatter::say
