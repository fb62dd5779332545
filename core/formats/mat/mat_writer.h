// Recordings as version 5 MAT files, which MATLAB, Octave and SciPy load: `data` with a column for each
// channel and NaN for lost samples, `fs`, `channel_names` and `channel_units`.
#pragma once

#include "core/formats/writer.h"

namespace chatter {

std::unique_ptr<Writer> createMat(const std::filesystem::path& path, const StreamInfo& stream);

} // namespace chatter
