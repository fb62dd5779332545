// Compressed sound, and the sound of videos, through FFmpeg.
#pragma once

#include "core/formats/reader.h"

namespace chatter {

bool isMedia(const std::filesystem::path& path, std::string_view head);

/// Samples have a full scale of 1. Several sound tracks are groups.
std::unique_ptr<Reader> openMedia(const std::filesystem::path& path, const ReadOptions& options);

} // namespace chatter
