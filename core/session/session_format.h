// A session's samples as one more recording format.
#pragma once

#include "core/formats/reader.h"
#include "core/formats/writer.h"

namespace chatter {

/// Any SQLite file, so that a foreign one is refused as what it is.
bool isDatabase(const std::filesystem::path& path, std::string_view head);
std::unique_ptr<Reader> openSession(const std::filesystem::path& path, const ReadOptions& options);
std::unique_ptr<Writer> createSession(const std::filesystem::path& path, const StreamInfo& stream);
std::unique_ptr<Writer> createSimulatedSession(const std::filesystem::path& path, const StreamInfo& stream);

} // namespace chatter
