// Runs numbered jobs one at a time, in the thread pool. The newest wins: one that has not begun is replaced.
#pragma once

#include "core/base/message.h"

#include <QObject>

#include <functional>
#include <memory>
#include <stop_token>

namespace chatter {

/// Used from one thread, whose event loop delivers results and failures in the order of their jobs.
class JobRunner {
public:
    /// What becomes of a running job when a newer one arrives.
    enum class Overtaken {
        Cancelled,
        Finishes, ///< for short jobs, which would otherwise starve while a slider is dragged
    };

    /// Hands a result over, on the runner's owner's thread.
    using Delivery = std::function<void()>;
    /// May return no delivery once it is asked to stop. It can outlive the runner, so it works on copies.
    using Job = std::function<Delivery(const std::stop_token&)>;

    /// `failed` is given the message of whatever a job throws.
    JobRunner(Overtaken overtaken, std::function<void(const Message&)> failed);
    /// Waits only a moment for a job that does not heed its stop, and then leaves it to end alone.
    ~JobRunner();

    void run(Job job);
    /// Nothing that was asked for so far will be delivered, even if it is finished.
    void cancel();
    /// Whether the newest job is still to be delivered. False during that delivery.
    [[nodiscard]] bool busy() const { return settled_ < newest_; }

private:
    struct Shared;

    static void work(Shared& shared);
    void deliver(std::uint64_t number, const Delivery& delivery);

    Overtaken overtaken_;
    std::function<void(const Message&)> failed_;
    std::uint64_t settled_ = 0; ///< jobs up to this number were delivered or cancelled
    QObject mailbox_;
    std::uint64_t newest_ = 0;
    std::shared_ptr<Shared> shared_;
};

} // namespace chatter
