// Part of every test program: abandoned threads must end, and do so before Qt and the static tables go.
#include "core/base/abandoned_threads.h"

#include <QCoreApplication>
#include <QDeadlineTimer>

namespace {

using namespace std::chrono_literals;

void awaitAbandonedThreads() {
    // The longest solution that cannot be stopped, under a sanitizer on a loaded machine.
    const QDeadlineTimer patience(5min);
    while (chatter::abandonedThreadsRun()) {
        if (patience.hasExpired()) {
            qFatal("an abandoned thread does not end");
        }
        std::this_thread::sleep_for(10ms);
    }
}

void awaitAtTheEnd() {
    qAddPostRoutine(awaitAbandonedThreads);
}

} // namespace

Q_COREAPP_STARTUP_FUNCTION(awaitAtTheEnd)
