// The time records of a universal file, as channels.
#pragma once

#include "core/formats/reader.h"

namespace chatter {

/// Throws Error, saying what the file holds instead, if it has no time record.
std::unique_ptr<Reader> openUff(const std::filesystem::path& path, const ReadOptions& options);

} // namespace chatter
