#include "core/base/thread_pool.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace chatter {
namespace {

/// Longer than the pauses in a drag or between the drafts of a chart.
constexpr std::chrono::seconds longestIdle(2);

class ThreadPool {
public:
    void run(std::function<void()> work) {
        std::unique_lock lock(mutex_);
        if (idle_ > waiting_.size()) {
            waiting_.push_back(std::move(work));
            arrived_.notify_one();
            return;
        }
        lock.unlock();
        std::thread(&ThreadPool::serve, this, std::move(work)).detach();
    }

private:
    void serve(std::function<void()> work) {
        while (work) {
            work();
            work = nullptr;
            work = next();
        }
    }

    /// Null if none comes in time.
    std::function<void()> next() {
        std::unique_lock lock(mutex_);
        ++idle_;
        const bool found = arrived_.wait_for(lock, longestIdle, [this] { return !waiting_.empty(); });
        --idle_;
        if (!found) {
            return nullptr;
        }
        std::function<void()> work = std::move(waiting_.front());
        waiting_.pop_front();
        return work;
    }

    std::mutex mutex_;
    std::condition_variable arrived_;
    std::deque<std::function<void()>> waiting_; ///< never more than there are idle threads
    std::size_t idle_ = 0;
};

} // namespace

void runInPool(std::function<void()> work) {
    // Never destroyed, as its idle threads outlast main().
    static ThreadPool& pool = *new ThreadPool;
    pool.run(std::move(work));
}

} // namespace chatter
