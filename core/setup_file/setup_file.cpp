#include "core/setup_file/setup_file.h"

#include "core/base/error.h"
#include "core/base/spelling.h"
#include "core/formats/text/toml_text.h"
#include "core/setup_file/examples.h"

#include <fmt/core.h>

namespace chatter {
namespace {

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
    Setup setup = parseSetup(isFile ? tomlFileText(fileOrExample, "setup") : exampleText(fileOrExample),
                             fileOrExample.string());
    if (setup.name.empty()) {
        setup.name = fileOrExample.stem().string();
    }
    return setup;
}

} // namespace chatter
