// What follows from one method's readings: its episodes, its verdict and the cut to advise on.
#pragma once

#include "core/detect/analysis_settings.h"
#include "core/detect/stretch_log.h"
#include "core/detect/verdict_log.h"

namespace chatter {

/// As given, with the setup's teeth if none are.
CutConditions knownConditions(const AnalysisSettings& settings);

class MethodLog {
public:
    explicit MethodLog(const DetectorMethod& method) : method_(&method) {}

    /// `givenRpm` serves where the reading has measured no speed.
    void add(const Reading& reading, std::optional<double> givenRpm, std::optional<double> depth);

    /// For another tool: the cuts so far give it no advice, and no speed counts as tried.
    void forgetCuts();

    /// The chatter going on now, or the last episode until the cut has run quietly; else nothing.
    [[nodiscard]] std::optional<ChatteringCut> cutToAdvise(const AnalysisSettings& settings) const;

    /// With advice, for which it may solve a chart, but without the counts of samples and a MethodTally.
    [[nodiscard]] AnalysisSummary summary(const AnalysisSettings& settings,
                                          const std::stop_token& stop = {}) const;

private:
    [[nodiscard]] ChatteringCut cutOf(const LoggedEpisode& logged, const AnalysisSettings& settings) const;

    const DetectorMethod* method_;
    VerdictLog log_;
    StretchLog stretches_;
    std::vector<double> triedRpm_;
    std::size_t formerEpisodes_ = 0;   ///< of other tools
    std::optional<double> chatterRpm_; ///< the given speed during the last chatter
};

} // namespace chatter
