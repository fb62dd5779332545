#include "core/io/output_file.h"
#include "core/io/setup/parameters.h"
#include "core/io/setup/response_files.h"
#include "core/io/setup/setup_file.h"
#include "core/io/text/encoding.h"

#include <fmt/format.h>

namespace chatter {
namespace {

std::string tomlString(std::string_view text) {
    std::string result = "\"";
    for (const char letter : toUtf8(text)) {
        const auto code = static_cast<unsigned char>(letter);
        if (code < ' ' || letter == '\x7f') {
            result += fmt::format("\\u{:04X}", code);
        } else {
            result += letter == '"' || letter == '\\' ? std::string{'\\', letter} : std::string{letter};
        }
    }
    return result + '"';
}

std::string valueText(const Parameter& parameter) {
    if (parameter.kind == ParameterKind::Choice) {
        return tomlString(parameter.key->choices.at(static_cast<std::size_t>(parameter.values.front())));
    }
    const std::string numbers = fmt::format("{}", fmt::join(parameter.values, ", "));
    const bool isList = parameter.kind == ParameterKind::List || parameter.kind == ParameterKind::Range;
    return isList ? '[' + numbers + ']' : numbers;
}

} // namespace

std::string setupText(const Setup& setup) {
    std::string text = fmt::format("format = {}\n", setupFormat);
    if (!setup.name.empty()) {
        text += fmt::format("name = {}\n", tomlString(setup.name));
    }
    ParameterPath last;
    for (const Parameter& parameter : parametersOf(setup)) {
        const ParameterPath& path = parameter.path;
        if (parameter.values.empty()) {
            continue;
        }
        if (path.table != last.table || path.index != last.index) {
            text += path.table == "mode" ? "\n[[mode]]\n" : fmt::format("\n[{}]\n", path.table);
        }
        text += fmt::format("{} = {}\n", path.key, valueText(parameter));
        last = path;
    }
    for (const MeasuredResponse& response : setup.responses) {
        text += fmt::format("\n[[frf]]\ndirection = \"{}\"\nfile = {}\n",
                            response.direction == Direction::X ? 'x' : 'y', tomlString(response.file));
    }
    return text;
}

void saveSetup(const Setup& setup, const std::filesystem::path& file) {
    OutputFile output(file);
    Setup stored = setup;
    for (MeasuredResponse& response : stored.responses) {
        response.file = storeResponse(response, file);
    }
    output.write(setupText(stored));
    output.commit();
}

} // namespace chatter
