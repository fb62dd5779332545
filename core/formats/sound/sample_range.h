// Checks the length that the header of an uncompressed sound file states against the file's own.
// A recorder that is interrupted leaves an earlier length there, and one of 32 bits runs over at 4 GiB.
#pragma once

#include "core/formats/input_file.h"

namespace chatter {

/// In bytes.
struct SampleRange {
    std::uint64_t start = 0;
    std::uint64_t length = 0;
};

/// The stated length if only other chunks, a tag or zeros follow it. Else the length up to those, or to the
/// end.
std::uint64_t trueLength(InputFile& file, const SampleRange& stated, std::uint64_t frameBytes);

} // namespace chatter
