// Checks of a setup that concern more than one key.
#pragma once

#include "core/process/setup.h"

#include <string_view>

namespace chatter {

/// Values that are each in range but impossible together.
struct SetupConflict {
    std::string_view table;
    std::size_t index = 0;
    std::string_view key;
    std::string cause; ///< reads on from the key's name
};

std::optional<SetupConflict> findConflict(const Setup& setup);

} // namespace chatter
