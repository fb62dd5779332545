// The options that choose detectors, and their channels, thresholds and bands.
#pragma once

#include "app/cli/command.h"
#include "core/analysis/analysis.h"

namespace chatter {

/// A line of help for each method, or for each that is trained.
std::string methodsHelp(bool trainedOnly = false);

/// --channels, --profile, --band, --threshold and --set.
std::vector<Option> tuningOptions();

/// From --method and --channels; at least one. Throws UsageError.
std::vector<DetectorChoice> chosenMethods(const Arguments& arguments);

/// `base` with the tables of --profile, and then the other options. Throws UsageError for an option that none
/// of the methods uses, and Error for a bad profile.
Profile chosenProfile(const Arguments& arguments, std::span<const DetectorChoice> choices, Profile base = {});

} // namespace chatter
