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
    std::int64_t firstIndex = 0; ///< the sample of the run that is the session's first
};

/// Indices and times are the run's.
using RecordedItem = std::variant<RecordingStart, std::shared_ptr<const Block>, SettingsStep, MachineSample,
                                  AdviceEntry, LogEntry, Mark>;

/// Judges what it stores with an Analysis of its own. The run's has heard more than the file holds, so a
/// replay could not reproduce its readings.
class Recorder {
public:
    /// `ended` is called once, on the recorder's thread, when the file is closed or has failed.
    Recorder(std::filesystem::path file, std::function<void(const RecordingResult&)> ended);
    /// Waits until all is written.
    ~Recorder();

    /// Closing it ends the recording. A failure closes it.
    [[nodiscard]] BoundedQueue<RecordedItem>& queue() { return queue_; }

private:
    RecordingResult record(const std::filesystem::path& file);

    BoundedQueue<RecordedItem> queue_;
    std::jthread thread_;
};

} // namespace chatter
