// The options and the result fields of the commands that look for chatter.
#pragma once

#include "app/cli/command.h"
#include "app/cli/json.h"
#include "core/detect/analysis.h"

namespace chatter {

/// `options` followed by --rpm, --teeth, --method, --channels, --min-rpm, --max-rpm and --features.
std::vector<Option> withAnalysisOptions(std::vector<Option> options);

/// Throws UsageError for a malformed value or an unknown method.
AnalysisSettings analysisSettings(const Arguments& arguments);

/// verdict, reason, rpm, chatter_hz, speeds_rpm, advice_note, episodes, samples and lost_samples.
Json::Members summaryMembers(const AnalysisSummary& summary);

} // namespace chatter
