// All that a run would record. It keeps the last seconds, with which a recording then begins.
#pragma once

#include "core/analysis/traces.h"
#include "core/monitor/recorder.h"

namespace chatter {

/// For any thread, but blocks come from one. Indices and times are the run's.
class PreRecordBuffer {
public:
    /// Unless it `mayWait` for the disk, blocks that find the recorder's queue full become a gap.
    void open(const SourceInfo& info, bool mayWait);

    /// With what held from its first sample on. Returns true if the recording's first gap begins with it.
    bool add(JudgedBlock judged, const SettingsStep& settings, const std::optional<MachineState>& machine);
    void add(const RecordedItem& item);
    /// At the end of the last block.
    void log(LogEntry::Kind kind, const Message& text);
    /// From the end of the last block on.
    void setJob(const JobDetails& details);

    /// The queue takes what is kept, and all that follows.
    void attach(std::shared_ptr<RecordingQueue> queue, RecordingScope scope = RecordingScope::Everything);
    /// Ends the recording, if there is one. Does not wait.
    void detach();
    /// The same, and one that is attached later ends with what is kept.
    void close();

    /// Of signal, in the present recording.
    [[nodiscard]] double recordedSeconds() const;
    /// Of the recording attached last, once it has begun. It has no end while it goes on.
    [[nodiscard]] std::optional<TimeSpan> recordedSpan() const;

private:
    void keep(const RecordedItem& item);
    void forgetOldest();
    void begin();
    void end();
    [[nodiscard]] double seconds(std::int64_t frames) const;

    mutable std::mutex mutex_;
    SessionHeader header_;
    bool mayWait_ = false;
    bool closed_ = false;
    std::int64_t keptFrames_ = 0;
    std::int64_t endIndex_ = 0;
    std::optional<SettingsStep> settings_;
    std::optional<MachineState> machine_;
    JobDetails job_;
    std::vector<FrameRange> leftOutBefore_;

    std::deque<RecordedItem> kept_;
    std::deque<std::shared_ptr<const Block>> keptBlocks_;
    /// The last settings, machine state, advice, tallies and job before those kept, in RecordedItem's order.
    std::map<std::size_t, RecordedItem> standing_;

    std::shared_ptr<RecordingQueue> queue_;
    RecordingScope scope_ = RecordingScope::Everything;
    std::optional<TimeSpan> span_;
    std::optional<std::int64_t> origin_; ///< once the recording has begun
    std::optional<JudgedBlock> dropped_; ///< the last block, if it found no room
    bool fellBehind_ = false;
};

} // namespace chatter
