// A run's result in plain words, for the report and the command line.
#pragma once

#include "core/analysis/analysis.h"

#include <functional>

namespace chatter {

/// Such as " at 899 Hz"; empty for none.
std::string atFrequency(std::optional<double> frequencyHz);

std::string verdictText(const AnalysisSummary& summary);

/// A length in m, as mm.
std::string millimetresText(double length);

/// The first few speeds, then depth, feed and notes, as far as it has them.
std::vector<std::string> adviceLines(const Advice& advice,
                                     const std::function<std::string(double)>& lengthText = millimetresText,
                                     const Voice& voice = {});

/// Such as "Ignored as no sensor: rpm, counter"; empty for none.
std::string ignoredText(const std::vector<std::string>& channels);

/// What the signal fits in place of the given speed, and the channels ignored, as far as it has them.
std::vector<std::string> remarkLines(const AnalysisSummary& summary);

/// Such as "Fx (N), Fy (N)".
std::string channelsText(const StreamInfo& stream);

} // namespace chatter
