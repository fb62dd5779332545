// audio: microphones and sound cards. "audio:" is the computer's default input, and "audio:NAME" the one with
// that identifier or description. `rate` (Hz) and `channels` (a count) are the device's own unless given.
#pragma once

#include "devices/discovery.h"
#include "devices/sources/schemes.h"

namespace chatter {

SourceScheme audioScheme();

FoundKind findAudioInputs();

} // namespace chatter
