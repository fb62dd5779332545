// The source's thread: opens a source and fills a bounded queue from it.
#pragma once

#include "core/monitor/run.h"
#include "core/signal/bounded_queue.h"

#include <thread>
#include <variant>

namespace chatter {

struct FeedOpened {
    SourceInfo info;
    std::shared_ptr<Machine> machine;
};

struct FeedBlock {
    Block block;
    std::optional<MachineState> machine; ///< when the block was read
    std::chrono::steady_clock::time_point readAt = std::chrono::steady_clock::now();
};

struct FeedWarning {
    std::string message;
};

using FeedItem = std::variant<FeedOpened, FeedBlock, FeedWarning, Failure>;

/// The exception being handled, as a value.
Failure currentFailure();

class Feed {
public:
    explicit Feed(const RunRequest& request);
    /// Waits for an open source to close, so that it can be opened again; not for one still opening.
    ~Feed();

    /// Closed when the source has ended.
    [[nodiscard]] BoundedQueue<FeedItem>& queue();

    /// From any thread.
    void stop();

private:
    struct Shared;
    std::shared_ptr<Shared> shared_;
    std::thread thread_;
};

} // namespace chatter
