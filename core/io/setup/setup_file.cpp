#include "core/io/setup/setup_file.h"

#include "core/base/error.h"
#include "core/io/input_file.h"
#include "core/io/setup/examples.h"
#include "core/io/setup/spelling.h"
#include "core/io/text/encoding.h"

#include <fmt/core.h>

namespace chatter {
namespace {

/// Far above any setup; keeps a recording given by mistake from being read whole.
constexpr std::size_t maxSetupBytes = 1 << 20;

std::string fileText(const std::filesystem::path& path) {
    std::string text = InputFile(path).read(maxSetupBytes + 1);
    if (text.size() > maxSetupBytes) {
        throw Error(fmt::format("{}: this is too large to be a setup; give a .toml file", path.string()));
    }
    const Encoding encoding = detectEncoding(text);
    text.erase(0, encoding.markBytes);
    return encoding.wideName != nullptr ? Decoder(encoding.wideName).decode(text) : toUtf8(text);
}

std::string exampleText(const std::filesystem::path& wanted) {
    std::vector<std::string_view> names;
    for (const ExampleSetup& example : exampleSetups()) {
        if (wanted == example.name || wanted == fmt::format("{}.toml", example.name)) {
            return std::string(example.text);
        }
        names.push_back(example.name);
    }
    throw Error(fmt::format("{}: there is no such file, and no example of that name; {}", wanted.string(),
                            suggestion(wanted.stem().string(), names)));
}

} // namespace

Setup loadSetup(const std::filesystem::path& fileOrExample) {
    std::error_code failure;
    const auto type = std::filesystem::status(fileOrExample, failure).type();
    const bool isFile =
        type != std::filesystem::file_type::not_found && type != std::filesystem::file_type::directory;
    Setup setup =
        parseSetup(isFile ? fileText(fileOrExample) : exampleText(fileOrExample), fileOrExample.string());
    if (setup.name.empty()) {
        setup.name = fileOrExample.stem().string();
    }
    return setup;
}

} // namespace chatter
