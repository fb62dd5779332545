#include "core/base/abandoned_threads.h"

#include <atomic>
#include <cstdio>
#include <cstdlib>

namespace chatter {
namespace {

std::atomic<int> running = 0;

} // namespace

void abandon(std::thread thread) {
    // Only a join tells that what the thread captured is destroyed too.
    std::thread([thread = std::move(thread), counted = abandonJob()]() mutable { thread.join(); }).detach();
}

std::shared_ptr<void> abandonJob() {
    ++running;
    return {nullptr, [](void* /*nothing*/) { --running; }};
}

bool abandonedThreadsRun() {
    return running > 0;
}

void exitIfAbandonedThreadsRun(int exitCode) {
    if (abandonedThreadsRun()) {
        // Nothing is flushed: each line of output has been, and the thread may hang in that very stream.
        std::_Exit(exitCode);
    }
}

} // namespace chatter
