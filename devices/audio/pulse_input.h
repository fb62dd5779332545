// Inputs of PulseAudio or PipeWire through libpulse. Qt 6.4 drops, swaps or mixes all channels but left and
// right.
#pragma once

#include "devices/sources/reconnecting.h"

namespace chatter {

struct PulseInput {
    std::string name; ///< the same as Qt's identifier
    std::string description;
    int rateHz = 0;
    int channels = 0;
    bool monoOrStereo = false; ///< by the positions of its channels
};

/// None if no such server answers.
std::vector<PulseInput> pulseInputs();

/// Its first `channels` inputs, each alone and in the order of its sockets. Throws Error.
std::unique_ptr<Connection> openPulseInput(const PulseInput& input, int rateHz, int channels);

} // namespace chatter
