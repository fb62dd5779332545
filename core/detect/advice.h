// The spindle speeds to try when a cut chatters.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace chatter {

/// A missing limit is half, or twice, the present speed.
struct SpeedLimits {
    std::optional<double> minRpm;
    std::optional<double> maxRpm;

    bool operator==(const SpeedLimits&) const = default;
};

struct Advice {
    double chatterHz = 0.0;
    std::optional<double> presentRpm;
    std::vector<double> speedsRpm; ///< best first
    std::string note;              ///< when there is no speed: why, and what to do instead
};

/// Speeds 60 f_c / (k teeth) within the limits, nearest to the present speed first. At these each tooth
/// meets the wave of the one before in phase. The present speed and those in `triedRpm` are left out.
Advice adviseSpeeds(double chatterHz, std::optional<double> presentRpm, std::optional<int> teeth,
                    const SpeedLimits& limits, std::span<const double> triedRpm = {});

} // namespace chatter
