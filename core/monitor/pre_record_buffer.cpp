#include "core/monitor/pre_record_buffer.h"

#include <QDateTime>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// How far back a recording begins. The recorder's queue holds as much again.
constexpr double keptSeconds = 10.0;
/// 128 MB.
constexpr double mostKeptSamples = 16e6;

auto valuesOf(const MachineState& state) {
    return std::tie(state.speedRpm, state.feed, state.spindleOverride, state.feedOverride);
}

} // namespace

void PreRecordBuffer::open(const SourceInfo& info, bool mayWait) {
    const std::scoped_lock lock(mutex_);
    header_ = {.title = info.title, .simulated = info.simulated, .stream = info.stream};
    mayWait_ = mayWait;
    const auto channels = static_cast<double>(std::max<std::size_t>(info.stream.channels.size(), 1));
    keptFrames_ = std::llround(std::min(keptSeconds * info.stream.rateHz, mostKeptSamples / channels));
}

bool PreRecordBuffer::add(Block block, const SettingsStep& settings,
                          const std::optional<MachineState>& machine) {
    const auto shared = std::make_shared<const Block>(std::move(block));
    std::unique_lock lock(mutex_);
    if (!settings_ || settings_->settings != settings.settings || settings_->setup != settings.setup) {
        settings_ = {shared->firstIndex(), settings.settings, settings.setup};
        keep(*settings_);
    }
    if (machine && (!machine_ || valuesOf(*machine) != valuesOf(*machine_))) {
        machine_ = machine;
        keep(MachineSample{seconds(shared->firstIndex()), *machine});
    }
    endIndex_ = shared->endIndex();
    kept_.emplace_back(shared);
    keptBlocks_.push_back(shared);
    while (keptBlocks_.front()->endIndex() <= endIndex_ - keptFrames_ && keptBlocks_.size() > 1) {
        forgetOldest();
    }
    if (!origin_) {
        begin();
        return false;
    }
    RecordedItem item = shared;
    if (mayWait_) {
        const std::shared_ptr<Recorder> recorder = recorder_;
        lock.unlock();
        recorder->queue().push(std::move(item), shared->frames());
        return false;
    }
    const bool fits = recorder_->queue().tryPush(item, shared->frames());
    dropped_ = fits ? nullptr : shared;
    return !fits && !std::exchange(fellBehind_, true);
}

void PreRecordBuffer::add(const RecordedItem& item) {
    const std::scoped_lock lock(mutex_);
    keep(item);
}

void PreRecordBuffer::log(LogEntry::Kind kind, const std::string& text) {
    const std::scoped_lock lock(mutex_);
    keep(LogEntry{seconds(endIndex_), kind, text});
}

void PreRecordBuffer::attach(std::shared_ptr<Recorder> recorder) {
    const std::scoped_lock lock(mutex_);
    end();
    recorder_ = std::move(recorder);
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

void PreRecordBuffer::keep(const RecordedItem& item) {
    kept_.push_back(item);
    if (origin_) {
        recorder_->queue().push(item, 0);
    }
}

/// Up to and with the oldest block.
void PreRecordBuffer::forgetOldest() {
    for (; !std::holds_alternative<std::shared_ptr<const Block>>(kept_.front()); kept_.pop_front()) {
        const RecordedItem& item = kept_.front();
        if (!std::holds_alternative<LogEntry>(item) && !std::holds_alternative<Mark>(item)) {
            standing_.insert_or_assign(item.index(), item);
        }
    }
    kept_.pop_front();
    keptBlocks_.pop_front();
}

void PreRecordBuffer::begin() {
    if (!recorder_ || keptBlocks_.empty()) {
        return;
    }
    origin_ = keptBlocks_.front()->firstIndex();
    RecordingStart start{header_, *origin_};
    start.header.startedUtc = QDateTime::currentDateTimeUtc()
                                  .addSecs(-std::llround(seconds(endIndex_ - *origin_)))
                                  .toString(Qt::ISODate)
                                  .toStdString();
    BoundedQueue<RecordedItem>& queue = recorder_->queue();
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
    if (!recorder_) {
        return;
    }
    // A loss shows as a jump in the index, so a loss at the very end needs a block after it.
    if (dropped_) {
        recorder_->queue().push(std::exchange(dropped_, nullptr), 0);
    }
    recorder_->queue().close();
    recorder_.reset();
    origin_.reset();
    fellBehind_ = false;
}

double PreRecordBuffer::seconds(std::int64_t frames) const {
    return frames == 0 ? 0.0 : static_cast<double>(frames) / header_.stream.rateHz;
}

} // namespace chatter
