// Follows one stream: chooses channels, keeps gaps from the detector, and gathers episodes and advice.
// The window and the command line both run this, so they agree.
#pragma once

#include "core/detect/analysis_settings.h"
#include "core/detect/summary.h"
#include "core/session/contents.h"

namespace chatter {

/// What one block brought.
struct AnalysisStep {
    std::vector<Gap> gaps; ///< each once, when it has ended
    std::vector<Reading> readings;
    std::vector<std::vector<Reading>> beside; ///< for each of the settings' `beside`
};

/// The part of a summary that does not follow from the readings.
struct MethodTally {
    Features findings;
    std::vector<std::string> ignoredChannels;
};

class Analysis {
public:
    /// Throws UsageError for an unknown method or channel, or an impossible speed or limit.
    Analysis(const StreamInfo& stream, const AnalysisSettings& settings);
    Analysis(Analysis&&) noexcept;
    Analysis& operator=(Analysis&&) noexcept;
    ~Analysis();

    /// Before the first block: the stream will jump over these frames, in order, and they are no loss.
    void setLeftOut(const std::vector<FrameRange>& ranges);

    /// Takes a block with all of the stream's channels.
    AnalysisStep push(const Block& block);

    /// These throw UsageError for impossible values, and then change nothing.
    void setConditions(const CutConditions& conditions);
    void setLimits(const SpeedLimits& limits);
    void setGuidance(const Guidance& guidance);
    void setProfile(const Profile& profile);

    /// As given, with the setup's teeth if none are.
    [[nodiscard]] CutConditions conditions() const;

    /// Indices into the stream of the channels analysed.
    [[nodiscard]] const std::vector<std::size_t>& channels() const;

    /// Names of those among them that the main method leaves out now, as they are no sensor.
    /// It leaves out none that the user has chosen.
    [[nodiscard]] std::vector<std::string> ignoredChannels() const;

    // So far, for each of allChoices().
    [[nodiscard]] std::vector<std::int64_t> analysedFrames() const;
    [[nodiscard]] std::vector<MethodTally> tallies() const;

    /// The chatter going on now, or the last episode until the cut has run quietly; else nothing.
    [[nodiscard]] std::optional<ChatteringCut> cutToAdvise() const;

    /// Of everything so far. With a setup it solves the chart, which `stop` cuts short.
    [[nodiscard]] AnalysisSummary summary(const std::stop_token& stop = {}) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace chatter
