// Makes a recording of a file's named arrays: works out which are channels, and their names and rates.
#pragma once

#include "core/formats/arrays/variable.h"

namespace chatter {

/// Throws as chooseGroup() does.
std::unique_ptr<Reader> readArrays(const std::filesystem::path& path, Catalogue catalogue,
                                   const ReadOptions& options);

} // namespace chatter
