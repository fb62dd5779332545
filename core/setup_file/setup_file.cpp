#include "core/setup_file/setup_file.h"

#include "core/base/error.h"
#include "core/base/spelling.h"
#include "core/formats/text/toml_text.h"
#include "core/process/structure_edit.h"
#include "core/setup_file/examples.h"
#include "core/setup_file/test_cuts_file.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

const ExampleSetup& exampleNamed(const std::filesystem::path& wanted) {
    std::vector<std::string_view> names;
    for (const ExampleSetup& example : exampleSetups()) {
        if (wanted == example.name || wanted == fmt::format("{}.toml", example.name)) {
            return example;
        }
        names.push_back(example.name);
    }
    throw Error(fmt::format("{}: there is no such file, and no example of that name; {}", wanted.string(),
                            suggestion(wanted.stem().string(), names)));
}

} // namespace

NotedSetup loadExample(std::string_view name) {
    const ExampleSetup& example = exampleNamed(name);
    NotedSetup loaded;
    loaded.setup = parseSetup(example.text, std::string(name));
    loaded.notes.cuts = testCutsOfExample(example.name);
    return loaded;
}

NotedSetup loadNotedSetup(const std::filesystem::path& fileOrExample) {
    std::error_code failure;
    const auto type = std::filesystem::status(fileOrExample, failure).type();
    if (type == std::filesystem::file_type::not_found || type == std::filesystem::file_type::directory) {
        return loadExample(fileOrExample.string());
    }
    const std::string text = tomlFileText(fileOrExample, "setup");
    NotedSetup loaded;
    loaded.setup = parseSetup(text, fileOrExample.string());
    loaded.notes = parseNotes(text, fileOrExample.string());
    if (loaded.setup.name.empty()) {
        loaded.setup.name = fileOrExample.stem().string();
    }
    return loaded;
}

Setup loadSetup(const std::filesystem::path& fileOrExample) {
    return loadNotedSetup(fileOrExample).setup;
}

bool borrowsExampleModes(const Setup& setup) {
    return hasExampleModes(setup) && std::ranges::none_of(exampleSetups(), [&](const ExampleSetup& example) {
               return example.text.find(setup.name) != std::string_view::npos &&
                      parseSetup(example.text, {}) == setup;
           });
}

} // namespace chatter
