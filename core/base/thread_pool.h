// The one pool of threads that all jobs and parallel loops share.
#pragma once

#include <functional>

namespace chatter {

/// Begins `work` at once, on an idle thread or else on a new one: a short job never waits for a long one, and
/// a job may wait for others. A thread ends when it has been idle for a while. `work` must not throw.
void runInPool(std::function<void()> work);

} // namespace chatter
