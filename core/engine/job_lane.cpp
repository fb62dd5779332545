#include "core/engine/job_lane.h"

#include <utility>

namespace chatter {

JobLane::JobLane(Overtaken overtaken, std::function<void(const QString&)> failed)
    : overtaken_(overtaken),
      failed_(std::move(failed)),
      thread_([this](const std::stop_token& quit) { work(quit); }) {}

JobLane::~JobLane() {
    cancel();
}

void JobLane::run(Job job) {
    if (overtaken_ == Overtaken::Cancelled) {
        cancel();
    }
    const std::scoped_lock lock(mutex_);
    waiting_ = std::move(job);
    ++newest_;
    wake_.notify_one();
}

void JobLane::cancel() {
    const std::scoped_lock lock(mutex_);
    waiting_ = nullptr;
    running_.request_stop();
    settled_ = newest_;
}

void JobLane::work(const std::stop_token& quit) {
    std::unique_lock lock(mutex_);
    while (wake_.wait(lock, quit, [this] { return waiting_ != nullptr; })) {
        const Job job = std::exchange(waiting_, nullptr);
        const std::uint64_t number = newest_;
        running_ = {};
        const std::stop_token stop = running_.get_token();
        lock.unlock();

        Delivery delivery;
        try {
            delivery = job(stop);
        } catch (const std::exception& error) {
            delivery = [this, message = QString::fromUtf8(error.what())] { failed_(message); };
        }
        QMetaObject::invokeMethod(&mailbox_, [this, number, delivery = std::move(delivery)] {
            if (number > settled_) {
                settled_ = number;
                if (delivery) {
                    delivery();
                }
            }
        });
        lock.lock();
    }
}

} // namespace chatter
