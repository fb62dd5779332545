// A stored session, read at any zoom in a time that does not grow with its length.
#pragma once

#include "core/session/contents.h"
#include "core/signal/envelope.h"

#include <filesystem>

namespace chatter {

/// Spectra of equal parts of a range. A short tone within a part is not lost, however long the part.
struct SpectrumGrid {
    double stepHz = 0.0; ///< bin k is at k times this
    std::size_t bins = 0;
    std::size_t columns = 0;
    std::vector<float> levelsDb; ///< re 1 of the channel's unit, column after column; NaN in a gap
};

/// For any thread; calls are served one at a time and may wait for the disk. Each throws Error.
class Session {
public:
    /// Refuses a newer format and leaves it untouched. A file that is read-only can be read.
    explicit Session(const std::filesystem::path& file);
    ~Session();

    // These five never wait.
    [[nodiscard]] const std::filesystem::path& file() const;
    [[nodiscard]] const SessionHeader& header() const;
    [[nodiscard]] std::int64_t frames() const; ///< the index after the last, gaps included
    /// What the recording's scope left out on purpose, in order. None of it is among the gaps().
    [[nodiscard]] const std::vector<FrameRange>& leftOut() const;
    /// Of a file that is cut short, and so can be read only in part.
    [[nodiscard]] const std::optional<std::string>& warning() const;

    /// NaN in gaps and outside the session.
    [[nodiscard]] Block samples(FrameRange range) const;
    /// The first 1 to `maxFrames` frames that were recorded from `from` on, or nothing at the end.
    [[nodiscard]] std::optional<Block> nextBlock(std::int64_t from, std::size_t maxFrames) const;
    /// Least and greatest value in each of `parts` equal parts, or in each frame if they are fewer.
    /// Parts without samples are left out. The borders between long parts move by up to an eighth of one.
    [[nodiscard]] std::vector<EnvelopePoint> envelope(std::size_t channel, FrameRange range,
                                                      std::size_t parts) const;
    [[nodiscard]] SpectrumGrid spectrogram(std::size_t channel, FrameRange range, std::size_t columns) const;

    [[nodiscard]] std::vector<Gap> gaps() const;
    [[nodiscard]] std::vector<SettingsChange> settings() const;
    [[nodiscard]] std::vector<MachineSample> machine() const;
    [[nodiscard]] std::vector<AdviceEntry> advice() const;
    [[nodiscard]] std::vector<LogEntry> log() const;
    /// Each is later than the one before and differs from it, and the first names something.
    [[nodiscard]] std::vector<JobEntry> jobs() const;

    /// The original ones first, and of those the main detector's.
    [[nodiscard]] std::vector<DetectorRun> runs() const;
    /// In order of time. If there are more than `most`, the gravest of each equal part stands for it.
    /// Their spectra are not stored.
    [[nodiscard]] std::vector<Reading> readings(std::int64_t run, double from, double to,
                                                std::size_t most) const;

    [[nodiscard]] std::vector<Mark> marks() const;
    /// Adds it, or replaces the one with its id. Returns the id. On the disk when it returns.
    std::int64_t putMark(const Mark& mark);
    void removeMark(std::int64_t id);

    /// A run shows in runs() only once it has ended.
    std::int64_t beginRun(const AnalysisSettings& settings, bool original = false);
    void addReadings(std::int64_t run, std::span<const Reading> readings);
    void endRun(std::int64_t run, const AnalysisSummary& summary);
    void removeRun(std::int64_t run);

    /// A whole copy, which appears under its name only when it is complete.
    void saveAs(const std::filesystem::path& file) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// By its content.
bool isSession(const std::filesystem::path& file);

} // namespace chatter
