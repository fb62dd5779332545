#include "core/monitor/source_reader.h"

#include "core/base/abandoned_threads.h"
#include "core/base/error.h"

#include <algorithm>
#include <atomic>
#include <cmath>

namespace chatter {
namespace {

/// Rides out a busy computer; a longer queue would only make the alarm late.
constexpr double queueSeconds = 2.0;
/// 128 MB.
constexpr double mostQueuedSamples = 16e6;
/// Keeps a source that returns empty blocks at once from taking a whole core.
constexpr std::chrono::milliseconds emptyPause(5);

/// A simulated cut follows the overrides of a control that stands in for its own machine.
std::optional<MachineState> stateFor(Source& source, const Machine* machine) {
    if (machine == nullptr) {
        return std::nullopt;
    }
    MachineState state = machine->state();
    if (!state.linked) {
        return std::nullopt;
    }
    if (const auto own = source.machine(); own && own.get() != machine && own->info().simulated) {
        own->setOverrides(state.spindleOverride, state.feedOverride);
    }
    return state;
}

std::size_t queueFrames(const StreamInfo& stream) {
    const auto channels = static_cast<double>(std::max<std::size_t>(stream.channels.size(), 1));
    return static_cast<std::size_t>(std::min(queueSeconds * stream.rateHz, mostQueuedSamples / channels));
}

} // namespace

Failure currentFailure() {
    try {
        throw;
    } catch (const RateNeeded& error) {
        return {Failure::Kind::RateNeeded, error.message()};
    } catch (const UsageError& error) {
        return {Failure::Kind::Usage, error.message()};
    } catch (const std::exception& error) {
        return {Failure::Kind::Source, messageOf(error)};
    }
}

struct SourceReader::Shared {
    BoundedQueue<SourceItem> queue;
    std::stop_source stop;
    std::atomic<bool> opening = true;

    void run(const RunRequest& request) {
        try {
            const std::unique_ptr<Source> source = request.open();
            opening = false;
            queue.setCapacity(queueFrames(source->info().stream));
            const std::shared_ptr<Machine> machine = request.machine ? request.machine : source->machine();
            queue.push(SourceOpened{source->info(), machine}, 0);
            pump(*source, machine.get(), request.limitSeconds);
        } catch (const std::exception&) {
            opening = false;
            queue.push(currentFailure(), 0);
        }
        queue.close();
    }

    void passWarnings(Source& source) {
        for (std::string& message : source.takeWarnings()) {
            queue.push(SourceWarning{std::move(message)}, 0);
        }
    }

    void pump(Source& source, const Machine* machine, std::optional<double> limitSeconds) {
        const double limit =
            limitSeconds ? std::round(*limitSeconds * source.info().stream.rateHz) : HUGE_VAL;
        std::optional<SourceItem> dropped;
        passWarnings(source);
        for (double room = limit; room > 0 && !stop.stop_requested();) {
            std::optional<Block> block = source.read(stop.get_token());
            passWarnings(source);
            if (!block || static_cast<double>(block->firstIndex()) >= limit) {
                break;
            }
            // A device that waits. Channels say that the pause is a normal one, which the monitor must know.
            if (block->frames() == 0) {
                if (SourceItem pause = SourceBlock{*block, std::nullopt}; block->channels() > 0) {
                    queue.tryPush(pause, 0);
                }
                std::this_thread::sleep_for(emptyPause);
                continue;
            }
            room = limit - static_cast<double>(block->endIndex());
            if (room < 0) {
                block = block->slice(0, block->frames() - static_cast<std::size_t>(-room));
            }
            const std::size_t frames = block->frames();
            SourceItem item = SourceBlock{std::move(*block), stateFor(source, machine)};
            dropped.reset();
            if (source.info().canWait) {
                queue.push(std::move(item), frames);
            } else if (!queue.tryPush(item, frames)) {
                dropped = std::move(item);
            }
        }
        // A loss shows as a jump in the index, so a loss at the very end needs a block after it.
        if (dropped) {
            queue.push(std::move(*dropped), 0);
        }
    }
};

SourceReader::SourceReader(const RunRequest& request)
    : shared_(std::make_shared<Shared>()), thread_([shared = shared_, request] { shared->run(request); }) {}

SourceReader::~SourceReader() {
    stop();
    if (shared_->opening) {
        abandon(std::move(thread_));
    } else {
        thread_.join();
    }
}

BoundedQueue<SourceItem>& SourceReader::queue() {
    return shared_->queue;
}

void SourceReader::stop() {
    shared_->queue.close();
    shared_->stop.request_stop();
}

} // namespace chatter
