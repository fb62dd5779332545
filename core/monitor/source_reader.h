// The source's thread: opens a source and fills a bounded queue from it.
#pragma once

#include "core/monitor/run.h"
#include "core/signal/bounded_queue.h"

#include <thread>
#include <variant>

namespace chatter {

struct SourceOpened {
    SourceInfo info;
    std::shared_ptr<Machine> machine;
};

struct SourceBlock {
    Block block;
    std::optional<MachineState> machine; ///< when the block was read
    std::chrono::steady_clock::time_point readAt = std::chrono::steady_clock::now();
};

struct SourceWarning {
    Message message;
};

using SourceItem = std::variant<SourceOpened, SourceBlock, SourceWarning, Failure>;

/// The exception being handled, as a value.
Failure currentFailure();

class SourceReader {
public:
    explicit SourceReader(const RunRequest& request);
    /// Waits for an open source to close, so that it can be opened again; not for one still opening.
    ~SourceReader();

    /// Closed when the source has ended.
    [[nodiscard]] BoundedQueue<SourceItem>& queue();

    /// From any thread.
    void stop();

private:
    struct Shared;
    std::shared_ptr<Shared> shared_;
    std::thread thread_;
};

} // namespace chatter
