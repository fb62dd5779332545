// LabVIEW measurement files. docs/files.md has the rules.
#pragma once

#include "core/formats/reader.h"

namespace chatter {

bool isLvm(const std::filesystem::path& path, std::string_view head);
std::unique_ptr<Reader> openLvm(const std::filesystem::path& path, const ReadOptions& options);

} // namespace chatter
