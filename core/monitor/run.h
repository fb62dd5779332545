// What a live run is asked to do, and the values in which it answers.
#pragma once

#include "core/analysis/analysis.h"
#include "core/control/control_types.h"
#include "core/monitor/source.h"

#include <filesystem>
#include <functional>

namespace chatter {

/// A moment of the run, in the session that records it.
struct RecordingPlace {
    std::filesystem::path file;
    double time = 0.0;
};

struct RunRequest {
    /// Called on the source's thread. It may outlive the run, so it must own what it uses.
    std::function<std::unique_ptr<Source>()> open;
    /// A speed or number of teeth given here overrules what the source reports, but not the speed of a real
    /// machine that SpeedCheck believes, nor of one whose override the run has moved. Of a session's stored
    /// settings it overrules what StoredSettings::at() says.
    AnalysisSettings settings;
    std::optional<double> limitSeconds;            ///< of signal, after which the run is complete
    bool display = false;                          ///< whether to make display frames
    std::shared_ptr<const Setup> setup;            ///< that of the guidance, for a recording to store
    std::optional<std::filesystem::path> recordTo; ///< a new session, from the first sample
    std::shared_ptr<Machine> machine;              ///< if null, the source's own
    /// Judge the signal only while the control reports a running program with the spindle on.
    /// This never arms automatic control.
    bool followProgram = false;
};

struct OpenedSource {
    SourceInfo info;
    std::vector<std::size_t> analysedChannels;
    bool hasMachine = false;
    MachineInfo machine; ///< if it has one
};

struct Failure {
    /// Usage and RateNeeded stand for the errors of those names; Source for any other.
    enum class Kind { Source, Usage, RateNeeded };

    Kind kind = Kind::Source;
    Message message;
};

enum class Ending { Completed, Stopped, Failed };

struct RunResult {
    Ending ending = Ending::Completed;
    double time = 0.0;       ///< the end of the last block
    AnalysisSummary summary; ///< empty if the source never opened
};

struct RecordingResult {
    std::filesystem::path file;
    double seconds = 0.0; ///< that the file holds; 0 if no sample came
    Message failure;      ///< why it ended early; else empty

    /// The failure, and what became of the recording.
    [[nodiscard]] Message failureText() const;
};

} // namespace chatter
