// The formats behind readToolList(). Each reader throws Error, naming the file, the place and the cause.
#pragma once

#include "core/tool_lists/list_builder.h"

#include <filesystem>
#include <string_view>

namespace chatter {

/// JSON, or a ZIP archive with JSON in it. `head` is the file's first bytes.
bool isFusionLibrary(const std::filesystem::path& path, std::string_view head);
void readFusionLibrary(const std::filesystem::path& path, ToolListBuilder& list);

/// Of a text file.
bool isLinuxCncTable(const std::filesystem::path& path);
void readLinuxCncTable(const std::filesystem::path& path, ToolListBuilder& list);

/// Delimited text or a workbook.
void readToolSheet(const std::filesystem::path& path, ToolListBuilder& list);

} // namespace chatter
