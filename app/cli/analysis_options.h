// The options and the result fields of the commands that look for chatter.
#pragma once

#include "app/cli/command.h"
#include "app/cli/json.h"
#include "core/detect/analysis.h"

namespace chatter {

/// `options` followed by --rpm, --teeth, --method, --channels, --min-rpm, --max-rpm, --setup, --depth and
/// --features.
std::vector<Option> withAnalysisOptions(std::vector<Option> options);

/// Throws UsageError for a malformed value or an unknown method, and Error for a bad setup.
AnalysisSettings analysisSettings(const Arguments& arguments);

/// speeds_rpm, safe_depths_mm, advised_depth_mm, advice_note and setup_note.
Json::Members adviceMembers(const Advice& advice);

/// verdict, reason, rpm, chatter_hz, those of the advice, episodes, samples and lost_samples.
Json::Members summaryMembers(const AnalysisSummary& summary);

} // namespace chatter
