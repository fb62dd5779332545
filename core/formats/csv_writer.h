// Recordings as CSV: a time column, then the channels, with as many digits as read back equal.
#pragma once

#include "core/formats/writer.h"

namespace chatter {

std::unique_ptr<Writer> createCsv(const std::filesystem::path& path, const StreamInfo& stream);

} // namespace chatter
