// Threads that cannot be interrupted and are not waited for, and how a program ends while they run.
#pragma once

#include <thread>

namespace chatter {

/// In place of detach(). The thread must own all that it uses, apart from constant tables.
void abandon(std::thread thread);

[[nodiscard]] bool abandonedThreadsRun();

/// The last call of main(), once all files are closed. A normal exit would destroy the tables and libraries
/// that an abandoned thread still uses, so if one runs, this ends the process at once with `exitCode`.
void exitIfAbandonedThreadsRun(int exitCode);

} // namespace chatter
