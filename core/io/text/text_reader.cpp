#include "core/io/text/text_reader.h"

namespace chatter {

bool isText(const std::filesystem::path& /*path*/, std::string_view /*head*/) {
    return false;
}

std::unique_ptr<Reader> openText(const std::filesystem::path& /*path*/, const ReadOptions& /*options*/) {
    return nullptr;
}

} // namespace chatter
