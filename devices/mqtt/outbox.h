// What a publisher shares with its sending thread: events that the broker has not yet confirmed.
#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace chatter {

class Outbox {
public:
    struct Event {
        std::uint64_t number = 0; ///< counts up from 1
        std::string text;
    };

    /// `title` begins each warning.
    explicit Outbox(std::string title) : title_(std::move(title)) {}

    void add(std::string text);
    /// The oldest event that is newer than this one.
    [[nodiscard]] std::optional<Event> after(std::uint64_t number) const;
    /// Forgets the events up to this one.
    void confirm(std::uint64_t number);

    void warn(std::string_view warning);
    std::vector<std::string> takeWarnings();

    /// Asks the sender to end, and returns whether it did in time. Warns of the events that are left.
    bool close(std::chrono::milliseconds patience);
    /// Returns early, and true, once close() has been called.
    bool waitForClosing(std::chrono::milliseconds longest);
    void senderEnded();

private:
    const std::string title_;
    mutable std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<Event> events_;
    std::uint64_t added_ = 0;
    std::size_t dropped_ = 0;
    std::vector<std::string> warnings_;
    bool closing_ = false;
    bool ended_ = false;
};

} // namespace chatter
