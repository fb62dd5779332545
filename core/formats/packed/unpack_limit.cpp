#include "core/formats/packed/unpack_limit.h"

#include "core/base/error.h"

#include <fmt/core.h>

namespace chatter {

void checkUnpackedSize(std::string_view name, std::uint64_t packedBytes, std::uint64_t unpackedBytes) {
    // Measured values pack to between a half and a twentieth.
    constexpr std::uint64_t mostRatio = 100;
    constexpr std::uint64_t freeMebibytes = 256;
    if (unpackedBytes > freeMebibytes << 20U && unpackedBytes / mostRatio > packedBytes) {
        throw Error(
            fmt::format("{}: it unpacks to more than {} MiB and more than {} times its size, which is "
                        "the limit; if it is a recording, unpack it or export it as CSV",
                        name, freeMebibytes, mostRatio));
    }
}

} // namespace chatter
