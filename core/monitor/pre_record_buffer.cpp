#include "core/monitor/pre_record_buffer.h"

#include "core/session/local_clock.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// How far back a recording begins. The recorder's queue holds as much again.
constexpr double keptSeconds = 10.0;
/// 128 MB.
constexpr double mostKeptSamples = 16e6;

auto storedValuesOf(const MachineState& state) {
    return std::tie(state.speedRpm, state.feed, state.spindleOverride, state.feedOverride);
}

} // namespace

void PreRecordBuffer::open(const SourceInfo& info, bool mayWait) {
    const std::scoped_lock lock(mutex_);
    header_ = {.title = info.title, .simulated = info.simulated, .stream = info.stream};
    mayWait_ = mayWait;
    leftOutBefore_ = info.stored ? info.stored->leftOut() : std::vector<FrameRange>();
    const auto channels = static_cast<double>(std::max<std::size_t>(info.stream.channels.size(), 1));
    keptFrames_ = std::llround(std::min(keptSeconds * info.stream.rateHz, mostKeptSamples / channels));
}

bool PreRecordBuffer::add(JudgedBlock judged, const SettingsStep& settings,
                          const std::optional<MachineState>& machine) {
    const std::shared_ptr<const Block> shared = judged.block;
    std::unique_lock lock(mutex_);
    if (!settings_ || settings_->settings != settings.settings || settings_->setup != settings.setup) {
        settings_ = {shared->firstIndex(), settings.settings, settings.setup};
        keep(*settings_);
    }
    if (machine && (!machine_ || storedValuesOf(*machine) != storedValuesOf(*machine_))) {
        machine_ = machine;
        keep(MachineSample{seconds(shared->firstIndex()), *machine});
    }
    endIndex_ = shared->endIndex();
    kept_.emplace_back(judged);
    keptBlocks_.push_back(shared);
    while (keptBlocks_.front()->endIndex() <= endIndex_ - keptFrames_ && keptBlocks_.size() > 1) {
        forgetOldest();
    }
    if (!origin_) {
        begin();
        return false;
    }
    RecordedItem item = std::move(judged);
    if (mayWait_) {
        const std::shared_ptr<RecordingQueue> queue = queue_;
        lock.unlock();
        queue->push(std::move(item), shared->frames());
        return false;
    }
    const bool fits = queue_->tryPush(item, shared->frames());
    dropped_.reset();
    if (!fits) {
        // Its readings are small, and are stored all the same.
        auto& lost = std::get<JudgedBlock>(item);
        dropped_ = {std::exchange(lost.block, nullptr), {}};
        for (const JudgedBlock::ByMethod& method : lost.byMethod) {
            dropped_->byMethod.push_back({.analysedFrames = method.analysedFrames});
        }
        queue_->push(std::move(item), 0);
    }
    return !fits && !std::exchange(fellBehind_, true);
}

void PreRecordBuffer::add(const RecordedItem& item) {
    const std::scoped_lock lock(mutex_);
    keep(item);
}

void PreRecordBuffer::log(LogEntry::Kind kind, const Message& text) {
    const std::scoped_lock lock(mutex_);
    keep(LogEntry{seconds(endIndex_), kind, english(text)});
}

void PreRecordBuffer::setJob(const JobDetails& details) {
    const std::scoped_lock lock(mutex_);
    if (std::exchange(job_, details) != details) {
        keep(JobEntry{seconds(endIndex_), details});
    }
}

void PreRecordBuffer::attach(std::shared_ptr<RecordingQueue> queue, RecordingScope scope) {
    const std::scoped_lock lock(mutex_);
    end();
    span_.reset();
    scope_ = scope;
    queue_ = std::move(queue);
    begin();
    if (closed_) {
        end();
    }
}

void PreRecordBuffer::detach() {
    const std::scoped_lock lock(mutex_);
    end();
}

void PreRecordBuffer::close() {
    const std::scoped_lock lock(mutex_);
    closed_ = true;
    end();
}

double PreRecordBuffer::recordedSeconds() const {
    const std::scoped_lock lock(mutex_);
    return origin_ ? seconds(endIndex_ - *origin_) : 0.0;
}

std::optional<TimeSpan> PreRecordBuffer::recordedSpan() const {
    const std::scoped_lock lock(mutex_);
    return span_;
}

void PreRecordBuffer::keep(const RecordedItem& item) {
    kept_.push_back(item);
    if (origin_) {
        queue_->push(item, 0);
    }
}

/// Up to and with the oldest block.
void PreRecordBuffer::forgetOldest() {
    for (; !std::holds_alternative<JudgedBlock>(kept_.front()); kept_.pop_front()) {
        const RecordedItem& item = kept_.front();
        if (!std::holds_alternative<LogEntry>(item) && !std::holds_alternative<Mark>(item)) {
            standing_.insert_or_assign(item.index(), item);
        }
    }
    kept_.pop_front();
    keptBlocks_.pop_front();
}

void PreRecordBuffer::begin() {
    if (!queue_ || keptBlocks_.empty()) {
        return;
    }
    origin_ = keptBlocks_.front()->firstIndex();
    span_ = {seconds(*origin_), HUGE_VAL};
    RecordingStart start{header_, *origin_, leftOutBefore_};
    start.header.scope = scope_;
    const std::chrono::milliseconds ago(std::llround(1000.0 * seconds(endIndex_ - *origin_)));
    setStart(start.header, std::chrono::round<std::chrono::seconds>(std::chrono::system_clock::now() - ago));
    RecordingQueue& queue = *queue_;
    queue.setCapacity(static_cast<std::size_t>(keptFrames_));
    queue.push(start, 0);
    // Settings that change with the first sample replace those before it, which no replay could know.
    const auto isSettings = [](const RecordedItem& item) {
        return std::holds_alternative<SettingsStep>(item);
    };
    const auto first = std::ranges::find_if(kept_, isSettings);
    const bool replaced = first != kept_.end() && std::get<SettingsStep>(*first).index == *origin_;
    for (const auto& [kind, item] : standing_) {
        if (!replaced || !isSettings(item)) {
            queue.push(item, 0);
        }
    }
    for (const RecordedItem& item : kept_) {
        queue.push(item, 0);
    }
}

void PreRecordBuffer::end() {
    if (!queue_) {
        return;
    }
    // A loss shows as a jump in the index, so a loss at the very end needs a block after it.
    if (dropped_) {
        queue_->push(*std::exchange(dropped_, std::nullopt), 0);
    }
    queue_->close();
    queue_.reset();
    origin_.reset();
    if (span_) {
        span_->end = seconds(endIndex_);
    }
    fellBehind_ = false;
}

double PreRecordBuffer::seconds(std::int64_t frames) const {
    return frames == 0 ? 0.0 : static_cast<double>(frames) / header_.stream.rateHz;
}

} // namespace chatter
