// Settles a recording's sample rate between what the file states and what the user gives.
#pragma once

#include "core/formats/reader.h"

namespace chatter {

/// Slower than this, a column is not a recording of vibration.
inline constexpr double minRateHz = 0.001;

bool isUsableRate(double rateHz);

/// The roundest whole rate within this part of it, so that the printed digits of a time do not show in it.
double roundedRate(double rateHz, double tolerance);

/// One over the interval, without the trace that the interval's binary rounding leaves.
double rateFromInterval(double seconds);

/// The user's rate, with a warning if it contradicts the file's; else the file's.
/// Throws RateNeeded if there is neither, or the file's is impossible.
double settleRate(const std::filesystem::path& path, std::optional<double> statedHz,
                  const ReadOptions& options, std::vector<std::string>& warnings);

} // namespace chatter
