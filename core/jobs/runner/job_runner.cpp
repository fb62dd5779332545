#include "core/jobs/runner/job_runner.h"

#include "core/base/abandoned_threads.h"
#include "core/base/error.h"
#include "core/base/thread_pool.h"

#include <condition_variable>
#include <mutex>
#include <utility>

namespace chatter {
namespace {

/// Enough for a job that heeds its stop, and not felt when the window closes.
constexpr std::chrono::milliseconds farewell(200);

} // namespace

struct JobRunner::Shared {
    std::mutex mutex; ///< for all the rest
    std::condition_variable changed;
    JobRunner* runner = nullptr; ///< null once it is gone
    Job waiting;
    std::uint64_t number = 0; ///< of the waiting job
    std::stop_source running;
    bool working = false; ///< it has a thread of the pool
    std::shared_ptr<void> abandoned;
};

JobRunner::JobRunner(Overtaken overtaken, std::function<void(const Message&)> failed)
    : overtaken_(overtaken), failed_(std::move(failed)), shared_(std::make_shared<Shared>()) {
    shared_->runner = this;
}

JobRunner::~JobRunner() {
    cancel();
    std::unique_lock lock(shared_->mutex);
    shared_->runner = nullptr;
    if (!shared_->changed.wait_for(lock, farewell, [this] { return !shared_->working; })) {
        shared_->abandoned = abandonJob();
    }
}

void JobRunner::run(Job job) {
    if (overtaken_ == Overtaken::Cancelled) {
        cancel();
    }
    const std::scoped_lock lock(shared_->mutex);
    shared_->waiting = std::move(job);
    shared_->number = ++newest_;
    if (!shared_->working) {
        runInPool([shared = shared_] { work(*shared); });
        shared_->working = true;
    }
}

void JobRunner::cancel() {
    const std::scoped_lock lock(shared_->mutex);
    shared_->waiting = nullptr;
    shared_->running.request_stop();
    settled_ = newest_;
}

void JobRunner::deliver(std::uint64_t number, const Delivery& delivery) {
    if (number > settled_) {
        settled_ = number;
        if (delivery) {
            delivery();
        }
    }
}

void JobRunner::work(Shared& shared) {
    std::unique_lock lock(shared.mutex);
    while (shared.waiting) {
        JobRunner* const runner = shared.runner;
        const Job job = std::exchange(shared.waiting, nullptr);
        const std::uint64_t number = shared.number;
        shared.running = {};
        const std::stop_token stop = shared.running.get_token();
        lock.unlock();

        Delivery delivery;
        try {
            delivery = job(stop);
        } catch (const std::exception& error) {
            delivery = [runner, message = messageOf(error)] { runner->failed_(message); };
        }
        lock.lock();
        if (shared.runner) {
            QMetaObject::invokeMethod(&runner->mailbox_, [runner, number, delivery = std::move(delivery)] {
                runner->deliver(number, delivery);
            });
        }
    }
    shared.working = false;
    shared.abandoned.reset();
    shared.changed.notify_all();
}

} // namespace chatter
