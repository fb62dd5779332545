#include "devices/audio/audio_thread.h"

#include "core/base/error.h"

#include <QCoreApplication>
#include <QThread>

#include <future>
#include <mutex>

namespace chatter {
namespace {

constexpr std::chrono::seconds jobPatience(3);
constexpr std::chrono::seconds quittingPatience(1);

struct AudioThread {
    AudioThread() {
        thread.setObjectName(QStringLiteral("audio"));
        resident.moveToThread(&thread);
    }

    std::mutex starting;
    QThread thread;
    QObject resident;
};

AudioThread& audioThread() {
    // Never destroyed, as a thread that hangs in the sound system can only be left behind.
    static auto* const instance = new AudioThread;
    return *instance;
}

void stopAudioThread() {
    AudioThread& audio = audioThread();
    QMetaObject::invokeMethod(&audio.resident, [&audio] { audio.thread.quit(); }, Qt::QueuedConnection);
    audio.thread.wait(QDeadlineTimer(quittingPatience));
}

} // namespace

void postToAudioThread(std::function<void()> job) {
    AudioThread& audio = audioThread();
    const std::scoped_lock lock(audio.starting);
    if (!audio.thread.isRunning() && QCoreApplication::instance() != nullptr) {
        audio.thread.start();
        qAddPostRoutine(stopAudioThread);
    }
    QMetaObject::invokeMethod(&audio.resident, std::move(job), Qt::QueuedConnection);
}

void runOnAudioThread(std::function<void()> job) {
    const auto task = std::make_shared<std::packaged_task<void()>>(std::move(job));
    std::future<void> done = task->get_future();
    postToAudioThread([task] { (*task)(); });
    if (done.wait_for(jobPatience) != std::future_status::ready) {
        throw Error("the computer's sound system does not answer; restart it, and then this program");
    }
    done.get();
}

} // namespace chatter
