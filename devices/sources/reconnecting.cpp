#include "devices/sources/reconnecting.h"

#include "core/base/error.h"
#include "devices/moved_block.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <mutex>
#include <utility>

namespace chatter {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

/// Beyond a normal pause. Short enough to be told within a second.
constexpr Seconds silenceToWarn{0.8};
/// A pulled network cable or a device that hangs gives no error, so silence too ends a connection.
constexpr Seconds silenceToReconnect{5.0};
constexpr Seconds reconnectPeriod{0.25};
/// Opening a port restarts an Arduino, so one that was refused is not asked again at once.
constexpr Seconds refusedRetryPeriod{1.0};

class Reconnecting : public Source {
public:
    explicit Reconnecting(Connector connect)
        : connect_(std::move(connect)), connection_(connect_({})), info_(connection_->info()) {
        collectWarnings();
    }

    [[nodiscard]] const SourceInfo& info() const override { return info_; }

    std::optional<Block> read(const std::stop_token& stop) override {
        std::optional<Block> block;
        if (connection_) {
            block = poll(stop);
        } else {
            reconnect(stop);
        }
        if (block) {
            return place(*block);
        }
        if (stop.stop_requested()) {
            return std::nullopt;
        }
        const bool pausing = connection_ && !lost_ && Clock::now() - heardAt_ < connection_->normalPause();
        // Time passes for a limit on the run's length only once the signal counts as lost.
        return Block(lost_ ? indexNow() : end_, pausing ? info_.stream.channels.size() : 0, 0);
    }

    std::vector<std::string> takeWarnings() override { return std::exchange(warnings_, {}); }

private:
    std::optional<Block> poll(const std::stop_token& stop) {
        try {
            std::optional<Block> block = connection_->poll(stop);
            collectWarnings();
            if (block && block->frames() > 0) {
                return block;
            }
        } catch (const Error& error) {
            collectWarnings();
            lose(error.what());
            disconnect();
            return std::nullopt;
        }
        const Seconds silence = Clock::now() - std::max(heardAt_, connectedAt_) - connection_->normalPause();
        if (silence > silenceToWarn) {
            lose(info_.title + " sends nothing");
        }
        if (silence > silenceToReconnect) {
            disconnect();
        }
        return std::nullopt;
    }

    void lose(std::string_view cause) {
        if (!std::exchange(lost_, true)) {
            cause.remove_suffix(cause.ends_with('.') ? 1 : 0);
            warnings_.push_back(fmt::format("No signal: {}. Monitoring goes on when it is back.", cause));
        }
    }

    void disconnect() {
        connection_.reset();
        offset_.reset();
    }

    void reconnect(const std::stop_token& stop) {
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable_any().wait_for(lock, stop, refused_ ? refusedRetryPeriod : reconnectPeriod,
                                               [] { return false; });
        if (stop.stop_requested()) {
            return;
        }
        try {
            connection_ = connect_(stop);
        } catch (const Error&) {
            // The loss has been told, and failing to connect is the same news.
            return;
        }
        connectedAt_ = Clock::now();
        const StreamInfo& was = info_.stream;
        const StreamInfo& now = connection_->info().stream;
        if (now.rateHz == was.rateHz && now.channels.size() == was.channels.size()) {
            return;
        }
        if (!std::exchange(refused_, true)) {
            warnings_.push_back(fmt::format("{} is back with {} channels at {:g} Hz in place of {} at {:g} "
                                            "Hz, and is not used. Set it as "
                                            "it was, or open it anew.",
                                            info_.title, now.channels.size(), now.rateHz, was.channels.size(),
                                            was.rateHz));
        }
        disconnect();
    }

    void collectWarnings() { std::ranges::move(connection_->takeWarnings(), std::back_inserter(warnings_)); }

    [[nodiscard]] std::int64_t indexNow() const {
        return end_ + std::llround(Seconds(Clock::now() - heardAt_).count() * info_.stream.rateHz);
    }

    Block place(const Block& block) {
        if (!offset_) {
            const auto frames = static_cast<std::int64_t>(block.frames());
            offset_ = std::max(end_ + 1, indexNow() - frames) - block.firstIndex();
        }
        Block placed = movedBlock(block, block.firstIndex() + *offset_);
        end_ = placed.endIndex();
        heardAt_ = Clock::now();
        lost_ = refused_ = false;
        return placed;
    }

    Connector connect_;
    std::unique_ptr<Connection> connection_;
    SourceInfo info_;
    std::vector<std::string> warnings_;
    Clock::time_point connectedAt_ = Clock::now();
    Clock::time_point heardAt_ = connectedAt_;
    std::optional<std::int64_t> offset_ = 0; ///< from the connection's index to the stream's
    std::int64_t end_ = 0;
    bool lost_ = false;
    bool refused_ = false;
};

} // namespace

std::unique_ptr<Source> reconnecting(Connector connect) {
    return std::make_unique<Reconnecting>(std::move(connect));
}

} // namespace chatter
