// Detector runs and their readings, with the gravest reading of each stretch kept at every scale.
#pragma once

#include "core/session/contents.h"
#include "core/session/database.h"

namespace chatter {

/// It is listed once it has a summary.
std::int64_t storeRun(const Database& database, const AnalysisSettings& settings, bool original);
void storeSummary(const Database& database, std::int64_t run, const AnalysisSummary& summary);
void storeReadings(const Database& database, std::int64_t run, std::span<const Reading> readings);
void deleteRun(const Database& database, std::int64_t run);

// As Session's.
std::vector<DetectorRun> loadRuns(const Database& database);
std::vector<Reading> loadReadings(const Database& database, std::int64_t run, double from, double to,
                                  std::size_t most);

} // namespace chatter
