// A part of a session as a new session, which keeps its clock, its jobs and what it left out.
#pragma once

#include "core/formats/writer.h"
#include "core/session/session.h"

namespace chatter {

/// `range.first` becomes sample 0, from which the blocks written must count. Throws Error.
std::unique_ptr<Writer> createExcerpt(const std::filesystem::path& path, const StreamInfo& stream,
                                      const Session& original, FrameRange range);

} // namespace chatter
