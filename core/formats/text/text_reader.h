// Delimited text and workbooks, as instruments and spreadsheets write them. docs/tables.md has the rules.
#pragma once

#include "core/formats/reader.h"

namespace chatter {

bool isText(const std::filesystem::path& path, std::string_view head);
std::unique_ptr<Reader> openText(const std::filesystem::path& path, const ReadOptions& options);

} // namespace chatter
