// Checks of a setup that concern more than one key.
#pragma once

#include "core/base/message.h"
#include "core/process/setup.h"

#include <string_view>

namespace chatter {

/// Values that are each in range but impossible together.
struct SetupConflict {
    std::string_view table;
    std::size_t index = 0;
    std::string_view key;
    Message cause; ///< reads on from the key's name
};

std::optional<SetupConflict> findConflict(const Setup& setup);

inline constexpr std::size_t maxGears = 64;
/// Those of them that are of the machine alone.
std::optional<SetupConflict> machineConflict(const MachineLimits& machine);

// For the checks of a process.
/// If a mode is not in x.
std::optional<SetupConflict> secondDirection(std::span<const Mode> modes, const Message& reason);
/// If the pitches of `count` edges are listed, and do not make one turn.
std::optional<SetupConflict> pitchConflict(std::string_view table, std::span<const double> pitches, int count,
                                           const Message& edges);

} // namespace chatter
