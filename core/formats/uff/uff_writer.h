// Recordings as UFF: a dataset of double precision for each channel, with NaN for lost samples.
#pragma once

#include "core/formats/writer.h"

namespace chatter {

/// Dataset 58, as text of 13 digits.
std::unique_ptr<Writer> createUff(const std::filesystem::path& path, const StreamInfo& stream);
/// Dataset 58b.
std::unique_ptr<Writer> createBinaryUff(const std::filesystem::path& path, const StreamInfo& stream);

} // namespace chatter
