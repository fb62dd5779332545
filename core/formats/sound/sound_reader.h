// WAV, AIFF and the other uncompressed formats of libsndfile.
#pragma once

#include "core/formats/reader.h"

namespace chatter {

bool isWav(const std::filesystem::path& path, std::string_view head);
bool isSound(const std::filesystem::path& path, std::string_view head);

/// Whole-number samples are scaled to a full scale of 1; floating-point samples are left as they are.
/// What libsndfile cannot open, or would read over holes, is passed to openMedia().
std::unique_ptr<Reader> openSound(const std::filesystem::path& path, const ReadOptions& options);

} // namespace chatter
