// NumPy's arrays: one in an npy file, or several in an npz archive. Pickled objects are never unpacked.
#pragma once

#include "core/formats/reader.h"

namespace chatter {

bool isNumpy(const std::filesystem::path& path, std::string_view head);
std::unique_ptr<Reader> openNumpy(const std::filesystem::path& path, const ReadOptions& options);

} // namespace chatter
