// The recorder's thread: empties a bounded queue into a session.
#pragma once

#include "core/analysis/replay.h"
#include "core/monitor/run.h"
#include "core/signal/bounded_queue.h"

#include <thread>
#include <variant>

namespace chatter {

/// Comes first, and is followed by the settings.
struct RecordingStart {
    SessionHeader header;
    std::int64_t firstIndex = 0;           ///< the sample of the run that is the session's first
    std::vector<FrameRange> leftOutBefore; ///< by the session that the run replays
};

/// A block, and what the run's detectors made of it.
struct JudgedBlock {
    struct ByMethod {
        std::vector<Reading> readings;
        std::int64_t analysedFrames = 0;
    };

    std::shared_ptr<const Block> block; ///< null if it found no room in the queue
    std::vector<ByMethod> byMethod;     ///< in the order of allChoices()
};

/// Indices and times are the run's.
using RecordedItem = std::variant<RecordingStart, JudgedBlock, SettingsStep, MachineSample, AdviceEntry,
                                  std::vector<MethodTally>, LogEntry, Mark, JobEntry>;

/// Closing it ends the recording.
using RecordingQueue = BoundedQueue<RecordedItem>;

/// Stores the readings that the run made, and judges nothing itself.
class Recorder {
public:
    /// `ended` is called once, on the recorder's thread, when the file is closed or has failed. A failure
    /// closes the queue.
    Recorder(std::shared_ptr<RecordingQueue> queue, std::filesystem::path file,
             std::function<void(const RecordingResult&)> ended);
    /// Closes the queue, and waits until all is written.
    ~Recorder();

private:
    RecordingResult record(const std::filesystem::path& file);

    std::shared_ptr<RecordingQueue> queue_;
    std::jthread thread_;
};

} // namespace chatter
