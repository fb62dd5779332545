// The mean force of the steady part of a recorded cut, less the dynamometer's offset and drift.
#pragma once

#include "core/base/interval.h"
#include "core/process/force_law.h"

#include <filesystem>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

namespace chatter {

struct ForceRecording {
    std::filesystem::path file;
    std::optional<double> speedRpm;
    std::optional<double> rateHz;
    std::optional<Interval> stretch;   ///< of the steady cut, in s; else it is found
    std::vector<std::string> channels; ///< two or three; else Fx, Fy and Fz, or all there are
};

struct SteadyForce {
    Vector3 force{};
    std::size_t axes = 3;
    bool withoutAir = false; ///< so that no zero could be taken
    std::vector<std::string> warnings;
};

/// Throws Error.
SteadyForce steadyForce(const ForceRecording& recording, const std::stop_token& stop = {});

} // namespace chatter
