// Follows one stream: chooses channels, keeps gaps from the detector, and gathers episodes and advice.
// The window and the command line both run this, so they agree.
#pragma once

#include "core/detect/advice.h"
#include "core/detect/detector.h"

namespace chatter {

struct DetectorChoice {
    std::string method;
    std::vector<std::string> channels; ///< as below

    bool operator==(const DetectorChoice&) const = default;
};

struct AnalysisSettings {
    std::string method = "auto";
    /// Names, or numbers from 1, in the order of the method's roles. Empty for all, or for the usual ones.
    std::vector<std::string> channels;
    CutConditions conditions;
    SpeedLimits limits;
    Guidance guidance;
    std::vector<DetectorChoice> beside; ///< run on the same signal; the verdict and advice stay `method`'s
    Profile profile;

    bool operator==(const AnalysisSettings&) const = default;
};

/// The main method, then those beside it.
std::vector<DetectorChoice> allChoices(const AnalysisSettings& settings);

struct Episode {
    double start = 0.0; ///< when the chatter began
    double alarm = 0.0; ///< when a live run warned
    double end = 0.0;
    std::optional<double> chatterHz;
};

/// Samples that were lost, or missing in a chosen channel.
struct Gap {
    std::int64_t firstIndex = 0;
    std::int64_t frames = 0;
};

/// What one block brought.
struct AnalysisStep {
    std::vector<Gap> gaps; ///< each once, when it has ended
    std::vector<Reading> readings;
    std::vector<std::vector<Reading>> beside; ///< for each of the settings' `beside`
};

struct AnalysisSummary {
    CutState verdict = CutState::Unknown;
    std::string reason;              ///< why the verdict is Unknown
    std::optional<double> speedRpm;  ///< measured
    std::optional<double> chatterHz; ///< of the longest episode
    std::optional<Advice> advice;    ///< for that episode
    std::vector<Episode> episodes;
    std::int64_t samples = 0; ///< frames analysed
    std::int64_t lostSamples = 0;
    Features findings;                   ///< as the method names them
    std::vector<AnalysisSummary> beside; ///< for each of the settings' `beside`
    std::string reasonCode;
    std::optional<Misfit> misfit;
    std::vector<std::string> ignoredChannels; ///< by name: those that were found to be no sensor
};

class Analysis {
public:
    /// Throws UsageError for an unknown method or channel, or an impossible speed or limit.
    Analysis(const StreamInfo& stream, const AnalysisSettings& settings);
    Analysis(Analysis&&) noexcept;
    Analysis& operator=(Analysis&&) noexcept;
    ~Analysis();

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

    /// The chatter going on now, or the last episode until the cut has run quietly; else nothing.
    [[nodiscard]] std::optional<ChatteringCut> cutToAdvise() const;

    /// Of everything so far. With a setup it solves the chart, which `stop` cuts short.
    [[nodiscard]] AnalysisSummary summary(const std::stop_token& stop = {}) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace chatter
