// A queue between two threads whose contents never exceed a set weight, such as a number of frames.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>

namespace chatter {

/// An empty queue takes an item of any weight, so that a large item cannot stall it.
template <typename Item>
class BoundedQueue {
public:
    void setCapacity(std::size_t capacity) {
        const std::scoped_lock lock(mutex_);
        capacity_ = capacity;
    }

    /// Waits for room. Returns false, without the item, once the queue is closed.
    bool push(Item item, std::size_t weight) {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return closed_ || fits(weight); });
        return !closed_ && add(std::move(item), weight);
    }

    /// Returns false and leaves `item` as it is if the queue is full or closed.
    bool tryPush(Item& item, std::size_t weight) {
        const std::scoped_lock lock(mutex_);
        return !closed_ && fits(weight) && add(std::move(item), weight);
    }

    /// The oldest item; nothing at the deadline, or when the queue is closed and empty.
    std::optional<Item> pop(std::chrono::steady_clock::time_point deadline) {
        std::unique_lock lock(mutex_);
        changed_.wait_until(lock, deadline, [&] { return closed_ || !entries_.empty(); });
        if (entries_.empty()) {
            return std::nullopt;
        }
        std::optional<Item> item = std::move(entries_.front().item);
        weight_ -= entries_.front().weight;
        entries_.pop_front();
        changed_.notify_all();
        return item;
    }

    /// Takes no more items. Those inside can still be popped.
    void close() {
        const std::scoped_lock lock(mutex_);
        closed_ = true;
        changed_.notify_all();
    }

    /// Closed and empty.
    [[nodiscard]] bool drained() const {
        const std::scoped_lock lock(mutex_);
        return closed_ && entries_.empty();
    }

private:
    struct Entry {
        Item item;
        std::size_t weight = 0;
    };

    [[nodiscard]] bool fits(std::size_t weight) const {
        return weight == 0 || weight_ == 0 || weight_ + weight <= capacity_;
    }

    bool add(Item&& item, std::size_t weight) {
        entries_.push_back({std::move(item), weight});
        weight_ += weight;
        changed_.notify_all();
        return true;
    }

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<Entry> entries_;
    std::size_t capacity_ = 0;
    std::size_t weight_ = 0;
    bool closed_ = false;
};

} // namespace chatter
