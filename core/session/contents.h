// What a session holds beside its samples. Times are seconds from its first sample.
#pragma once

#include "core/base/job_details.h"
#include "core/base/observation.h"
#include "core/detect/analysis_settings.h"
#include "core/detect/summary.h"
#include "core/signal/machine.h"

namespace chatter {

inline constexpr int sessionFormat = 1;

/// Frames from `first` up to, but not including, `end`.
struct FrameRange {
    std::int64_t first = 0;
    std::int64_t end = 0;

    bool operator==(const FrameRange&) const = default;
};

/// Which samples a recording keeps. The last two keep the seconds around them too.
enum class RecordingScope { Everything, Cuts, Chatter };

struct SessionHeader {
    std::string title;
    std::string startedUtc; ///< ISO 8601; empty if not known
    bool simulated = false;
    StreamInfo stream;
    std::optional<int> utcOffset; ///< s by which the clock at the machine was ahead of UTC at the start
    RecordingScope scope = RecordingScope::Everything;
};

/// What holds from one sample on, until the next of these.
struct SettingsChange {
    std::int64_t index = 0;
    AnalysisSettings settings; ///< with the conditions in force. Of the guidance only the depth is stored
    std::string setup;         ///< the text of the setup in use; empty for none
};

struct MachineSample {
    double time = 0.0;
    MachineState state;
};

/// What holds from this time on, until the next of these.
struct JobEntry {
    double time = 0.0;
    JobDetails details;
};

struct AdviceEntry {
    double time = 0.0;
    std::optional<Advice> advice; ///< nothing when it ceased
};

struct LogEntry {
    enum class Kind { Command, Warning, Error };

    double time = 0.0;
    Kind kind = Kind::Command;
    std::string text;
};

/// The user's label or note, or both, on a stretch.
struct Mark {
    std::int64_t id = 0; ///< 0 until it is stored
    double from = 0.0;
    double to = 0.0;
    std::optional<Outcome> label;
    std::string note;

    bool operator==(const Mark&) const = default;
};

/// One detector's pass over the session.
struct DetectorRun {
    std::int64_t id = 0;
    bool original = false;     ///< made while recording or importing, not run again later
    AnalysisSettings settings; ///< at its start, with nothing `beside`
    AnalysisSummary summary;   ///< also of a recording that was killed
};

} // namespace chatter
