// The chosen detectors and their settings, kept between starts.
#pragma once

#include "core/analysis/analysis.h"

namespace chatter {

/// The choices and the profile.
void rememberDetectors(const AnalysisSettings& settings);
/// Leaves out what this version does not know or allow.
AnalysisSettings recallDetectors();

} // namespace chatter
