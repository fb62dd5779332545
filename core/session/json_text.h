// The parts of a session that are stored as JSON. Reading throws Error, through Database::damaged().
#pragma once

#include "core/session/contents.h"
#include "core/session/database.h"

namespace chatter {

std::string toJson(const AnalysisSettings& settings);
AnalysisSettings settingsFromJson(const Database& database, std::string_view text);

std::string toJson(const Advice& advice);
Advice adviceFromJson(const Database& database, std::string_view text);

/// Findings are stored by name, and read in the order in which `method` names them today.
std::string toJson(const AnalysisSummary& summary, std::string_view method);
AnalysisSummary summaryFromJson(const Database& database, std::string_view text, std::string_view method);

/// The names of the main method's features and its whole tuning, which later releases may change.
std::string detectorJson(const AnalysisSettings& settings);
/// For each of today's features of that detector, where the stored ones have it.
std::vector<std::optional<std::size_t>> featurePlaces(const Database& database, std::string_view detector);

} // namespace chatter
