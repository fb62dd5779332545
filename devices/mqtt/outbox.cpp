#include "devices/mqtt/outbox.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace chatter {
namespace {

/// Hours of ordinary machining, in under a megabyte.
constexpr std::size_t longestBacklog = 1000;

} // namespace

void Outbox::add(std::string text) {
    std::unique_lock lock(mutex_);
    events_.push_back({++added_, std::move(text)});
    if (events_.size() <= longestBacklog) {
        return;
    }
    events_.pop_front();
    if (++dropped_ == 1) {
        lock.unlock();
        warn(fmt::format("more than {} events wait for the broker; the oldest are dropped", longestBacklog));
    }
}

std::optional<Outbox::Event> Outbox::after(std::uint64_t number) const {
    const std::scoped_lock lock(mutex_);
    const auto found = std::ranges::upper_bound(events_, number, {}, &Event::number);
    return found == events_.end() ? std::nullopt : std::optional(*found);
}

void Outbox::confirm(std::uint64_t number) {
    const std::scoped_lock lock(mutex_);
    events_.erase(events_.begin(), std::ranges::upper_bound(events_, number, {}, &Event::number));
}

void Outbox::warn(std::string_view warning) {
    const std::scoped_lock lock(mutex_);
    warnings_.push_back(fmt::format("{}: {}", title_, warning));
}

std::vector<std::string> Outbox::takeWarnings() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(warnings_, {});
}

bool Outbox::close(std::chrono::milliseconds patience) {
    std::unique_lock lock(mutex_);
    closing_ = true;
    changed_.notify_all();
    const bool ended = changed_.wait_for(lock, patience, [this] { return ended_; });
    const std::size_t lost = dropped_ + events_.size();
    const std::uint64_t all = added_;
    lock.unlock();
    if (lost > 0) {
        warn(fmt::format("the broker did not confirm {} of {} events", lost, all));
    }
    return ended;
}

bool Outbox::waitForClosing(std::chrono::milliseconds longest) {
    std::unique_lock lock(mutex_);
    return changed_.wait_for(lock, longest, [this] { return closing_; });
}

void Outbox::senderEnded() {
    const std::scoped_lock lock(mutex_);
    ended_ = true;
    changed_.notify_all();
}

} // namespace chatter
