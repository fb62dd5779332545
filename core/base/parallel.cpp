#include "core/base/parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

namespace chatter {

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
        const std::size_t wanted = threads > 0 ? threads : std::thread::hardware_concurrency();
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
