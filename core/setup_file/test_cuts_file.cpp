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
    std::ranges::copy(settingNames(), std::back_inserter(form.optional));
    return form;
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

Observation plannedCutIn(const TableRow& row) {
    Observation cut{.name = row.text(nameColumn),
                    .speedRpm = row.positive(speedColumn),
                    .depth = row.positive(depthColumn) * millimetre};
    for (const std::string& column : row.columns()) {
        if (const SetupKey* key = settingNamed(column); key && row.given(column)) {
            cut.settings.emplace_back(column,
                                      key->choices.empty() ? row.number(column) : choiceIn(row, *key));
        }
    }
    return cut;
}

Observation cutIn(const TableRow& row) {
    Observation cut = plannedCutIn(row);
    cut.outcome = outcomeIn(row);
    if (row.given(frequencyColumn)) {
        cut.chatterHz = row.positive(frequencyColumn);
    }
    return cut;
}

std::vector<Observation> cutsIn(const TableLines& lines, const TableForm& form) {
    std::vector<Observation> cuts;
    readTableRows(lines, form, [&](const TableRow& row) { cuts.push_back(cutIn(row)); });
    return cuts;
}

} // namespace

std::vector<std::string_view> settingNames() {
    std::vector<std::string_view> names;
    for (const SetupTable& table : setupTables()) {
        std::ranges::transform(table.keys, std::back_inserter(names), &SetupKey::name);
    }
    std::erase_if(names, [](std::string_view name) { return settingNamed(name) == nullptr; });
    return names;
}

const SetupKey* settingNamed(std::string_view name) {
    // The depth is the point's, though grits have such a key. The others change no verdict, or are another
    // tool.
    const SetupKey* found = nullptr;
    for (const SetupTable& table : setupTables()) {
        const auto key = std::ranges::find(table.keys, name, &SetupKey::name);
        if (key != table.keys.end() && (table.name != toolTable || name == stickOutKey) &&
            table.name != materialTable && table.name != spindleFitTable && table.name != ringTable) {
            found = &*key;
        }
    }
    return name == depthColumn || name == basisKey ? nullptr : found;
}

std::vector<Observation> testCutsOfExample(std::string_view name) {
    const auto example = std::ranges::find(exampleTestCuts(), name, &ExampleSetup::name);
    if (example == exampleTestCuts().end()) {
        return {};
    }
    TableLines text{.source = {name}};
    for (const std::string_view line : split(example->text, '\n')) {
        text.lines.push_back({text.lines.size() + 1, std::string(line)});
    }
    return cutsIn(text, testCutsForm());
}

std::vector<Observation> loadTestCuts(const std::filesystem::path& fileOrExample, TableRows rows) {
    if (std::error_code failure; !is_regular_file(fileOrExample, failure)) {
        if (std::vector<Observation> cuts = testCutsOfExample(fileOrExample.string()); !cuts.empty()) {
            return cuts;
        }
    }
    TableForm form = testCutsForm();
    form.mayBeEmpty = rows == TableRows::Any;
    return cutsIn(tableLines(fileOrExample, form), form);
}

std::vector<Observation> loadPlannedCuts(const std::filesystem::path& file) {
    TableForm form = testCutsForm();
    form.contents = "cuts to predict";
    form.mayBeEmpty = true;
    std::erase(form.needed, outcomeColumn);
    std::vector<Observation> cuts;
    readTableRows(tableLines(file, form), form,
                  [&](const TableRow& row) { cuts.push_back(plannedCutIn(row)); });
    return cuts;
}

} // namespace chatter
