// HDF5 crashes or hangs on some damage, so it runs in a child process, which is asked for a file's variables
// and then for their values patch by patch.
#pragma once

#include "core/formats/arrays/variable.h"

namespace chatter {

/// Of a matrix.
struct Patch {
    std::uint64_t row = 0;
    std::uint64_t column = 0;
    std::uint64_t height = 0;
    std::uint64_t width = 0;
};

/// Column by column. Nothing if they are damaged.
using PatchReader = std::function<std::optional<std::vector<double>>(const Patch&)>;

struct Hdf5File {
    Catalogue catalogue;              ///< with no `head` and no `open`
    std::vector<PatchReader> readers; ///< for each variable; null if it is no matrix of numbers
};

/// Throws Error on the damage that it survives.
using OpenHdf5 = Hdf5File (*)(const std::filesystem::path& path);

/// Calls `open` in the child. Throws Error on damage.
Catalogue listInChild(const std::filesystem::path& path, OpenHdf5 open);

} // namespace chatter
