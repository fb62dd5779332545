// Recordings as WAV: 32-bit floats at their true scale, with NaN for lost samples.
#pragma once

#include "core/formats/writer.h"

namespace chatter {

/// Throws UsageError for a rate that is not a whole number of hertz, which WAV cannot hold.
std::unique_ptr<Writer> createWav(const std::filesystem::path& path, const StreamInfo& stream);

} // namespace chatter
