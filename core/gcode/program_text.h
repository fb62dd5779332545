// Passes in a block as G-code, in the words that most controls share.
#pragma once

#include "core/gcode/block_layout.h"

#include <optional>
#include <string>

namespace chatter {

/// ASCII, in lines that fit Grbl's buffer. With a tool's number it changes to that tool and takes its length
/// offset; without, it leaves both as they are.
std::string programText(const Setup& setup, const BlockLayout& layout, bool inches,
                        std::optional<int> toolNumber);

} // namespace chatter
