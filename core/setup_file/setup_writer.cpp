#include "core/formats/output_file.h"
#include "core/formats/text/toml_text.h"
#include "core/process/parameters.h"
#include "core/process/prediction_upkeep.h"
#include "core/setup_file/response_files.h"
#include "core/setup_file/setup_file.h"
#include "core/setup_file/stored_setup.h"
#include "core/setup_file/toml_values.h"

#include <fmt/format.h>

namespace chatter {
namespace {

std::string valueText(const Parameter& parameter) {
    if (parameter.kind == ParameterKind::Choice) {
        return tomlString(parameter.key->choices.at(static_cast<std::size_t>(parameter.values.front())));
    }
    const std::string numbers = fmt::format("{}", fmt::join(parameter.values, ", "));
    const bool isList = parameter.kind == ParameterKind::List || parameter.kind == ParameterKind::Range;
    return isList && !(parameter.key->oneServesAll && parameter.values.size() == 1) ? '[' + numbers + ']'
                                                                                    : numbers;
}

std::string textOf(const Setup& setup, std::string (*responseKeys)(const MeasuredResponse&)) {
    std::string text = fmt::format("format = {}\n", setupFormat);
    if (!setup.name.empty()) {
        text += fmt::format("name = {}\n", tomlString(setup.name));
    }
    const bool derived = predictsUnasked(setup);
    ParameterPath last;
    for (const Parameter& parameter : parametersOf(setup)) {
        const ParameterPath& path = parameter.path;
        if (parameter.values.empty() ||
            (derived && path.table == "mode" && setup.modes[path.index].fromDimensions())) {
            continue;
        }
        if (path.table != last.table || path.index != last.index) {
            text += path.table == "mode" ? "\n[[mode]]\n" : fmt::format("\n[{}]\n", path.table);
        }
        text += fmt::format("{} = {}\n", path.key, valueText(parameter));
        last = path;
    }
    for (const MeasuredResponse& response : setup.responses) {
        text += fmt::format(
            "\n[[frf]]\ndirection = \"{}\"\n{}{}", directionNames.at(indexOf(response.direction)),
            response.body == Body::Workpiece ? "body = \"workpiece\"\n" : "", responseKeys(response));
    }
    return text;
}

std::string fileKey(const MeasuredResponse& response) {
    return fmt::format("file = {}\n", tomlString(response.file));
}

std::string linesKey(const MeasuredResponse& response) {
    const Frf& frf = *response.frf;
    std::string text = "lines = [\n";
    for (std::size_t line = 0; line < frf.frequenciesHz.size(); ++line) {
        if (const double hz = frf.frequenciesHz[line]; hz >= frf.lowHz && hz <= frf.highHz) {
            text +=
                fmt::format("[{}, {}, {}],\n", hz, frf.receptance[line].real(), frf.receptance[line].imag());
        }
    }
    return text + "]\n";
}

} // namespace

std::string setupText(const Setup& setup) {
    return textOf(setup, fileKey);
}

std::string selfContainedText(const Setup& setup) {
    return textOf(setup, linesKey);
}

void saveSetup(const Setup& setup, const std::filesystem::path& file, const SetupNotes& notes) {
    OutputFile output(file);
    Setup stored = setup;
    for (MeasuredResponse& response : stored.responses) {
        response.file = storeResponse(response, file);
    }
    const std::string text = setupText(stored) + notesText(notes);
    if (text.size() > maxTomlBytes) {
        output.fail(fmt::format("it would pass the limit of {} bytes; remove some test cuts", maxTomlBytes));
    }
    output.write(text);
    output.commit();
}

} // namespace chatter
