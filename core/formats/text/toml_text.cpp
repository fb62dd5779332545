#include "core/formats/text/toml_text.h"

#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/formats/input_file.h"

#include <fmt/core.h>

namespace chatter {

std::string tomlFileText(const std::filesystem::path& path, std::string_view kind) {
    std::string text = InputFile(path).read(maxTomlBytes + 1);
    if (text.size() > maxTomlBytes) {
        throw Error(
            fmt::format("{}: this is too large to be a {}, which has at most {} bytes; give a .toml file",
                        path.string(), kind, maxTomlBytes));
    }
    const Encoding encoding = detectEncoding(text);
    text.erase(0, encoding.markBytes);
    return encoding.wideName != nullptr ? Decoder(encoding.wideName).decode(text) : toUtf8(text);
}

std::string tomlSyntaxFault(const std::string& origin, std::size_t line, std::string_view description) {
    return fmt::format("{}, line {}: this is not valid TOML ({}); write key = value, with a decimal point in "
                       "numbers and quotes around text",
                       origin, line, description);
}

} // namespace chatter
