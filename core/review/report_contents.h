// What a report shows, as plain values.
#pragma once

#include "core/analysis/traces.h"
#include "core/review/stretch.h"
#include "core/stability/chart.h"

namespace chatter {

struct ReportChart {
    ModelTraits traits;
    std::shared_ptr<const Chart> chart;
    std::optional<OperatingPoint> point; ///< of the cut
};

struct ReportContents {
    SessionHeader header;
    DetectorRun run;
    std::vector<DetectorRun> otherRuns;
    Traces traces; ///< of all of it

    /// The longest episode, or else the cutting; the cut's conditions are those in its middle.
    TimeSpan highlight;
    LineSpectrum spectrum;
    Observation cut;
    std::vector<Observation> episodeCuts; ///< at each episode's alarm

    std::string setupName;
    std::optional<ReportChart> chart;
    std::vector<AdviceEntry> advice;
    std::vector<LogEntry> log;
    std::vector<Mark> marks;
    std::vector<JobEntry> jobs;
    std::int64_t leftOutFrames = 0;
    std::vector<std::string> warnings;
};

/// Reads all that the report shows of this run, or else of the first. For any thread. Throws Error.
/// The chart is that of `setup`, or else of the session's own, if it has one.
std::shared_ptr<const ReportContents> gatherReport(const Reviewed& reviewed,
                                                   std::optional<std::int64_t> run = {},
                                                   std::shared_ptr<const Setup> setup = nullptr);

} // namespace chatter
