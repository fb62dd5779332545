// Threads that cannot be interrupted and are not waited for, and how a program ends while they run.
#pragma once

#include <memory>
#include <thread>

namespace chatter {

/// In place of detach(). The thread must own all that it uses, apart from constant tables.
void abandon(std::thread thread);

/// The same for a job in the pool, which counts as such a thread until it lets go of what is returned.
[[nodiscard]] std::shared_ptr<void> abandonJob();

[[nodiscard]] bool abandonedThreadsRun();

/// The last call of main(), once all files are closed. A normal exit would destroy the tables and libraries
/// that an abandoned thread still uses, so if one runs, this ends the process at once with `exitCode`.
void exitIfAbandonedThreadsRun(int exitCode);

} // namespace chatter
