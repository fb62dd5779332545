// MATLAB files of versions 5 to 7.3. docs/files.md has the rules.
#pragma once

#include "core/formats/reader.h"

namespace chatter {

bool isMat(const std::filesystem::path& path, std::string_view head);
std::unique_ptr<Reader> openMat(const std::filesystem::path& path, const ReadOptions& options);

} // namespace chatter
