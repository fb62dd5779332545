#include "app/cli/patient_output.h"

#include "core/base/abandoned_threads.h"
#include "core/base/error.h"
#include "core/base/thread_pool.h"

#include <condition_variable>
#include <deque>
#include <mutex>

namespace chatter {
namespace {

/// Days of events, and some tens of megabytes.
constexpr std::size_t mostWaiting = 100'000;
constexpr std::chrono::milliseconds stalledAfter(500);

} // namespace

struct PatientOutput::Shared {
    std::mutex mutex; ///< for all the rest
    std::condition_variable progressed;
    std::deque<std::function<void()>> waiting;
    bool working = false;
    std::exception_ptr failure;
    std::shared_ptr<void> abandoned;
};

PatientOutput::PatientOutput() : shared_(std::make_shared<Shared>()) {}

PatientOutput::~PatientOutput() {
    const std::scoped_lock lock(shared_->mutex);
    shared_->waiting.clear();
    if (shared_->working) {
        shared_->abandoned = abandonJob();
    }
}

void PatientOutput::add(std::function<void()> writing) {
    const std::scoped_lock lock(shared_->mutex);
    if (!shared_->failure && shared_->waiting.size() >= mostWaiting) {
        shared_->failure = std::make_exception_ptr(Error("the result cannot be written: nothing reads it"));
    }
    if (shared_->failure) {
        return;
    }
    shared_->waiting.push_back(std::move(writing));
    if (!shared_->working) {
        runInPool([shared = shared_] { write(*shared); });
        shared_->working = true;
    }
}

std::exception_ptr PatientOutput::failure() const {
    const std::scoped_lock lock(shared_->mutex);
    return shared_->failure;
}

void PatientOutput::finish(const std::function<bool()>& impatient) {
    std::unique_lock lock(shared_->mutex);
    while (shared_->working) {
        if (shared_->progressed.wait_for(lock, stalledAfter) == std::cv_status::timeout && shared_->working &&
            impatient()) {
            shared_->failure =
                std::make_exception_ptr(Error("the last events were not written, as nothing read them"));
            return;
        }
    }
}

void PatientOutput::write(Shared& shared) {
    std::unique_lock lock(shared.mutex);
    while (!shared.waiting.empty()) {
        const std::function<void()> writing = std::move(shared.waiting.front());
        shared.waiting.pop_front();
        lock.unlock();
        try {
            writing();
            lock.lock();
        } catch (const std::exception&) {
            lock.lock();
            shared.failure = std::current_exception();
            shared.waiting.clear();
        }
        shared.progressed.notify_all();
    }
    shared.working = false;
    shared.abandoned.reset();
}

} // namespace chatter
