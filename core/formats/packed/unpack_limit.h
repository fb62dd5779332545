// Tells a packed recording from an archive that was made to waste time.
#pragma once

#include <cstdint>
#include <string_view>

namespace chatter {

/// Throws Error, naming the file, if it unpacks to more than docs/limits.md allows.
void checkUnpackedSize(std::string_view name, std::uint64_t packedBytes, std::uint64_t unpackedBytes);

} // namespace chatter
