#include "tests/support/paths.h"

#include <cstdlib>

namespace chatter::test {

std::filesystem::path sourcePath(const std::filesystem::path& relative) {
    return std::filesystem::path(CHATTER_SOURCE_DIR) / relative;
}

std::filesystem::path programPath(const std::filesystem::path& name) {
    return std::filesystem::path(CHATTER_BINARY_DIR) / "bin" / name;
}

std::optional<std::filesystem::path> measuredData(const std::filesystem::path& relative) {
    const char* const chosen = std::getenv("CHATTER_DATA");
    const std::filesystem::path path = (chosen != nullptr ? chosen : sourcePath("../shared/data")) / relative;
    return std::filesystem::exists(path) ? std::optional(path) : std::nullopt;
}

} // namespace chatter::test
