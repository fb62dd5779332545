// Writes a session so that a kill at any moment loses only what came after the last commit.
#pragma once

#include "core/session/contents.h"

#include <filesystem>

namespace chatter {

/// For one thread. Every function throws Error, naming file and cause; what was committed then stays.
class SessionWriter {
public:
    enum class Mode {
        Recording, ///< refuses a file that exists; a valid session from the moment it has its name
        Whole      ///< faster, for a conversion: gets its name in close(), and replaces a file that has it
    };

    SessionWriter(const std::filesystem::path& file, const SessionHeader& header,
                  Mode mode = Mode::Recording);
    /// Closes a recording as far as it can.
    ~SessionWriter();

    /// Indices count from the session's first sample, and a jump is a gap.
    void write(const Block& block);
    /// In place of a block whose samples are not wanted. They are no gap.
    void leaveOut(FrameRange range);
    void write(const SettingsChange& change);
    void write(const JobEntry& entry);
    void write(const MachineSample& sample);
    void write(const AdviceEntry& entry);
    void write(const LogEntry& entry);
    void write(const Mark& mark);

    /// Returns the id of an original run. The main detector's comes first.
    std::int64_t beginRun(const AnalysisSettings& settings);
    void write(std::int64_t run, std::span<const Reading> readings);
    /// Without this a run's summary is made from its readings at each commit.
    void endRun(std::int64_t run, const AnalysisSummary& summary);

    void commit();
    /// Commits, and leaves one file with no journal beside it.
    void close();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace chatter
