// The options and the result fields of the commands that look for chatter.
#pragma once

#include "app/cli/command.h"
#include "app/cli/json.h"
#include "app/cli/shop_options.h"
#include "core/analysis/replay.h"

namespace chatter {

/// `options` followed by those of the cut, the methods, their tuning, the advice and --features.
std::vector<Option> withAnalysisOptions(std::vector<Option> options);

/// Throws UsageError for a malformed value or an unknown method, and Error for a bad setup or profile.
/// The methods and channels that the options leave open are those `stored`; a Replay adds the rest.
AnalysisSettings analysisSettings(const Arguments& arguments, const std::optional<ToolRequest>& request,
                                  const StoredSettings& stored = {});

/// Those of --speeds.
std::vector<double> listedSpeeds(const Arguments& arguments);

/// That of --setup or --tool, or null.
std::shared_ptr<const Setup> givenSetup(const Arguments& arguments,
                                        const std::optional<ToolRequest>& request);

/// speeds_rpm, and the other fields of advice.
Json::Members adviceMembers(const Advice& advice);

/// fits_rpm, fits_teeth and speed_note.
Json::Members misfitMembers(const std::optional<Misfit>& misfit);

/// method, verdict, reason, reason_code, rpm, chatter_hz, those of the misfit and the advice, the method's
/// findings, episodes, ignored_channels, samples and lost_samples; and the same for each other method, under
/// beside.
Json::Members summaryMembers(const AnalysisSummary& summary, const AnalysisSettings& settings);

} // namespace chatter
