// How a simulated cut is run and sampled.
#pragma once

#include <cstdint>
#include <optional>

namespace chatter {

struct CutPlan {
    double speedRpm = 0.0;
    double depth = 0.0;
    double rateHz = 25'600.0;
    std::uint64_t seed = 1;

    double airTime = 0.5;          ///< before the tool enters
    double rampTime = 0.1;         ///< of the entry, and of the exit
    std::optional<double> cutTime; ///< from the start of the entry to the start of the exit; else endless

    /// Scatter of the cutting force from chip formation: its RMS over the force itself.
    double processNoise = 0.02;
    /// RMS of each channel's white noise over what the thickest steady chip would cause in that channel.
    double sensorNoise = 0.002;

    bool withRunout = true; ///< which adds to the steady motion alone
};

} // namespace chatter
