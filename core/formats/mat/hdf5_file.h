// A MAT file of version 7.3 as HDF5 and matio read it. They crash on some damage, so only a child process
// may call them: see version73.cpp.
#pragma once

#include "core/formats/mat/variable.h"

namespace chatter::mat {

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
Hdf5File openHdf5(const std::filesystem::path& path);

} // namespace chatter::mat
