#include "core/base/parallel.h"

#include "core/base/thread_pool.h"

#if __has_include(<sys/resource.h>)
#include <sys/resource.h>
#endif

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace chatter {
namespace {

/// One a core, or as many as a cap on memory (`ulimit -v`) has room for.
std::size_t usefulThreads() {
    std::size_t threads = std::thread::hardware_concurrency();
#if __has_include(<sys/resource.h>)
    // A thread reserves 72 MB for its stack and heap before it does any work, and the chart needs room too.
    constexpr rlim_t bytesPerThread = 250'000'000;
    if (rlimit cap{}; getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY) {
        threads = std::min<std::size_t>(threads, cap.rlim_cur / bytesPerThread);
    }
#endif
    return threads;
}

/// Lets the pool's threads join a loop while it lasts. One that comes too late must not touch it.
class Helpers {
public:
    void help(const std::function<void()>* takeTurns) {
        std::unique_lock lock(mutex_);
        if (!dismissed_) {
            ++working_;
            lock.unlock();
            (*takeTurns)();
            lock.lock();
            --working_;
            left_.notify_one();
        }
    }

    /// Waits for those that are at work.
    void dismiss() {
        std::unique_lock lock(mutex_);
        dismissed_ = true;
        left_.wait(lock, [this] { return working_ == 0; });
    }

private:
    std::mutex mutex_;
    std::condition_variable left_;
    int working_ = 0;
    bool dismissed_ = false;
};

} // namespace

bool parallelFor(std::size_t count, const std::function<void(std::size_t)>& work, const std::stop_token& stop,
                 unsigned threads) {
    std::atomic<std::size_t> next = 0;
    std::atomic<bool> failed = false;
    std::exception_ptr failure;
    const std::function<void()> takeTurns = [&] {
        try {
            for (std::size_t i = next++; i < count && !failed && !stop.stop_requested(); i = next++) {
                work(i);
            }
        } catch (...) {
            if (!failed.exchange(true)) {
                failure = std::current_exception();
            }
        }
    };
    const auto helpers = std::make_shared<Helpers>();
    const std::size_t wanted = std::min(threads > 0 ? threads : usefulThreads(), count);
    try {
        for (std::size_t helper = 1; helper < wanted; ++helper) {
            runInPool([helpers, turns = &takeTurns] { helpers->help(turns); });
        }
    } catch (const std::system_error&) {
        // No thread is to be had, so those that there are take more turns.
    }
    takeTurns();
    helpers->dismiss();
    if (failure) {
        std::rethrow_exception(failure);
    }
    return !stop.stop_requested();
}

} // namespace chatter
