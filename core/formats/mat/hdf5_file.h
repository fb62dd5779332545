// A MAT file of version 7.3 as HDF5 and matio read it.
#pragma once

#include "core/formats/arrays/hdf5_child.h"

namespace chatter::mat {

/// Only for listInChild().
Hdf5File openHdf5(const std::filesystem::path& path);

} // namespace chatter::mat
