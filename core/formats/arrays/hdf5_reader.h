// Plain HDF5, as h5py and data loggers write it.
#pragma once

#include "core/formats/reader.h"

namespace chatter {

bool isHdf5(const std::filesystem::path& path, std::string_view head);
std::unique_ptr<Reader> openPlainHdf5(const std::filesystem::path& path, const ReadOptions& options);

} // namespace chatter
