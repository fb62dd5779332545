#include "core/base/parallel.h"

#if __has_include(<sys/resource.h>)
#include <sys/resource.h>
#endif

#include <algorithm>
#include <atomic>
#include <exception>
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

} // namespace

bool parallelFor(std::size_t count, const std::function<void(std::size_t)>& work, const std::stop_token& stop,
                 unsigned threads) {
    std::atomic<std::size_t> next = 0;
    std::atomic<bool> failed = false;
    std::exception_ptr failure;
    const auto takeTurns = [&] {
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
    {
        const std::size_t wanted = threads > 0 ? threads : usefulThreads();
        std::vector<std::jthread> others;
        while (others.size() + 1 < std::min(wanted, count)) {
            others.emplace_back(takeTurns);
        }
        takeTurns();
    }
    if (failure) {
        std::rethrow_exception(failure);
    }
    return !stop.stop_requested();
}

} // namespace chatter
