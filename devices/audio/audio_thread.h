// The one thread on which Qt Multimedia is used. That needs an event loop, also to keep its list of devices,
// and may wait for a sound server without limit, which neither the window nor a source's thread can afford.
#pragma once

#include <functional>

namespace chatter {

/// Runs `job` there, and passes on what it throws. Throws Error if it has not ended within a few seconds; it
/// may then still run later, so it must own all that it uses. Needs a QCoreApplication.
void runOnAudioThread(std::function<void()> job);

/// Returns at once. Jobs run in the order given, and all before the application ends.
void postToAudioThread(std::function<void()> job);

} // namespace chatter
