#include "core/setup_file/test_cuts_file.h"

#include "core/base/spelling.h"
#include "core/base/text.h"
#include "core/formats/text/named_table.h"
#include "core/process/keys.h"
#include "core/setup_file/examples.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

constexpr std::string_view speedColumn = "rpm";
constexpr std::string_view depthColumn = "depth_mm";
constexpr std::string_view outcomeColumn = "observed";
constexpr std::string_view nameColumn = "case";
constexpr std::string_view frequencyColumn = "measured_hz";

constexpr std::pair<std::string_view, Outcome> outcomeWords[] = {{"stable", Outcome::Stable},
                                                                 {"none", Outcome::Stable},
                                                                 {"transitional", Outcome::Transitional},
                                                                 {"chatter", Outcome::Chatter},
                                                                 {"unstable", Outcome::Chatter}};

TableForm testCutsForm() {
    TableForm form{
        .contents = "test cuts",
        .needed = {speedColumn, depthColumn, outcomeColumn},
        .optional = {nameColumn, frequencyColumn},
        .otherNames = {{"speed_rpm", speedColumn}, {"name", nameColumn}},
        .holdsItem = [](const TableRow& row) { return kindOf(row.text(speedColumn)) == CellKind::Number; }};
    for (const SetupTable& table : setupTables()) {
        std::ranges::transform(table.keys, std::back_inserter(form.optional), &SetupKey::name);
    }
    return form;
}

TableLines linesOf(const std::filesystem::path& path, const TableForm& form) {
    const auto example = std::ranges::find(exampleTestCuts(), path.string(), &ExampleSetup::name);
    if (std::error_code failure; example == exampleTestCuts().end() || is_regular_file(path, failure)) {
        return tableLines(path, form);
    }
    TableLines text{.source = {path}};
    for (const std::string_view line : split(example->text, '\n')) {
        text.lines.push_back({text.lines.size() + 1, std::string(line)});
    }
    return text;
}

/// Of two keys with one name, that of the process. The depth is the point's, though grits have such a key.
const SetupKey* settingNamed(std::string_view name) {
    if (name == depthColumn) {
        return nullptr;
    }
    const SetupKey* found = nullptr;
    for (const SetupTable& table : setupTables()) {
        const auto key = std::ranges::find(table.keys, name, &SetupKey::name);
        found = key == table.keys.end() ? found : &*key;
    }
    return found;
}

double choiceIn(const TableRow& row, const SetupKey& key) {
    const std::string word = row.text(key.name);
    const auto found = std::ranges::find(key.choices, lowerCase(word));
    if (found == key.choices.end()) {
        row.refuse(fmt::format("{} cannot be {}; {}", key.name, shown(word), suggestion(word, key.choices)));
    }
    return static_cast<double>(found - key.choices.begin());
}

Outcome outcomeIn(const TableRow& row) {
    for (const auto& [word, meaning] : outcomeWords) {
        if (lowerCase(row.text(outcomeColumn)) == word) {
            return meaning;
        }
    }
    row.refuse(fmt::format("observed must be stable, transitional or chatter, not {}",
                           shown(row.text(outcomeColumn))));
}

Observation cutIn(const TableRow& row) {
    Observation cut{.name = row.text(nameColumn),
                    .speedRpm = row.positive(speedColumn),
                    .depth = row.positive(depthColumn) * millimetre};
    cut.outcome = outcomeIn(row);
    if (row.given(frequencyColumn)) {
        cut.chatterHz = row.positive(frequencyColumn);
    }
    for (const std::string& column : row.columns()) {
        if (const SetupKey* key = settingNamed(column); key && row.given(column)) {
            cut.settings.emplace_back(column,
                                      key->choices.empty() ? row.number(column) : choiceIn(row, *key));
        }
    }
    return cut;
}

} // namespace

std::vector<Observation> loadTestCuts(const std::filesystem::path& fileOrExample) {
    const TableForm form = testCutsForm();
    std::vector<Observation> cuts;
    readTableRows(linesOf(fileOrExample, form), form,
                  [&](const TableRow& row) { cuts.push_back(cutIn(row)); });
    return cuts;
}

} // namespace chatter
