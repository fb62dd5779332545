// Copies a recording, or part of one, into another format. Memory does not grow with its length.
#pragma once

#include "core/formats/reader.h"

#include <functional>
#include <stop_token>

namespace chatter {

struct ConvertOptions {
    ReadOptions read;
    std::optional<double> from;        ///< in s; the copy's time starts at 0 at its first sample
    std::optional<double> to;          ///< in s; a sample at this very time is left out
    std::vector<std::string> channels; ///< by name or by number from 1; all if empty
};

struct Conversion {
    StreamInfo stream;
    std::int64_t frames = 0;           ///< copied
    std::int64_t lostFrames = 0;       ///< in gaps between them
    std::int64_t leftOutFrames = 0;    ///< between them too, but which the session left out on purpose
    std::vector<std::string> warnings; ///< about the input, and about what the format cannot hold
};

/// Writes `output` in the format of its ending. It takes its name only when it is whole, and then replaces
/// any file of that name but the input. `progress` gets 0 to 1. Nothing, and no file, if stopped. Throws
/// UsageError, RateNeeded or Error.
std::optional<Conversion> convertRecording(const std::filesystem::path& input,
                                           const std::filesystem::path& output,
                                           const ConvertOptions& options = {},
                                           const std::stop_token& stop = {},
                                           const std::function<void(double)>& progress = {});

} // namespace chatter
