#include "core/base/error.h"
#include "core/dynamics/response_curve.h"
#include "core/process/conflict.h"
#include "core/process/keys.h"
#include "core/process/prediction_upkeep.h"
#include "core/process/process_kind.h"
#include "core/process/values.h"
#include "core/setup_file/response_files.h"
#include "core/setup_file/setup_file.h"
#include "core/setup_file/toml_values.h"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr std::string_view modeTable = "mode";

std::vector<double> valuesOf(const toml::node& node, const SetupKey& key, const SetupField& field) {
    if (!key.choices.empty()) {
        // A taper is as often written 40 as "40".
        const std::string word =
            node.is_integer() ? std::to_string(node.as_integer()->get()) : node.value_or(std::string());
        const auto found = std::ranges::find(key.choices, word);
        return {static_cast<double>(found - key.choices.begin())};
    }
    const bool list = std::holds_alternative<std::vector<double>*>(field) ||
                      std::holds_alternative<std::optional<Interval>*>(field);
    if (!list || (key.oneServesAll && !node.is_array())) {
        return {numberOf(node, key.name)};
    }
    if (!node.is_array() || node.as_array()->empty()) {
        refuse(node, fmt::format("{} must be a list of numbers in square brackets", key.name));
    }
    std::vector<double> values;
    for (const toml::node& item : *node.as_array()) {
        values.push_back(numberOf(item, key.name));
    }
    return values;
}

template <typename Items>
std::vector<std::string_view> namesOf(const Items& items) {
    std::vector<std::string_view> names;
    for (const auto& item : items) {
        names.push_back(item.name);
    }
    return names;
}

void readTable(const toml::node& node, const SetupTable& table, Setup& setup, std::size_t index) {
    const toml::table* given = node.as_table();
    if (given == nullptr) {
        refuse(node, fmt::format("{0} must be one table, headed [{0}]", table.name));
    }
    refuseUnknown(*given, namesOf(table.keys));
    for (const SetupKey& key : table.keys) {
        if (const toml::node* value = given->get(key.name)) {
            const std::vector<double> values = valuesOf(*value, key, key.field(setup, index));
            if (const std::optional<Message> cause = storeValues(setup, index, key, values)) {
                refuse(*value, fmt::format("{} {}", key.name, english(*cause)));
            }
        } else if (key.need == Need::Required) {
            refuse(node, fmt::format("this {} table lacks {} ({})", table.name, key.name, key.label));
        }
    }
}

void readModes(const toml::node& node, const SetupTable& table, Setup& setup) {
    if (!node.is_array_of_tables()) {
        refuse(node, "each mode must be headed [[mode]], with double brackets");
    }
    for (const toml::node& item : *node.as_array()) {
        if (setup.modes.size() == maxModes) {
            refuse(item, fmt::format("a setup holds at most {} modes; leave out the stiffest", maxModes));
        }
        setup.modes.emplace_back();
        readTable(item, table, setup, setup.modes.size() - 1);
        const toml::table& given = *item.as_table();
        if (given.contains("mass_kg") == given.contains("stiffness_n_per_m")) {
            refuse(item, "give this mode exactly one of mass_kg and stiffness_n_per_m");
        }
    }
}

TapPlace responsePlace(const toml::table& given, const Setup& setup) {
    const toml::node* node = given.get("direction");
    const toml::node* bodyNode = given.get("body");
    const std::optional<Direction> direction =
        directionNamed(node ? node->value_or(std::string_view()) : "x");
    const std::optional<Body> body = bodyNamed(bodyNode ? bodyNode->value_or(std::string_view()) : "tool");
    const bool several = setup.process.kind().threeDirections;
    const toml::node& line = node ? *node : given;
    if (!direction || (direction != Direction::X && !several)) {
        refuse(line, several ? R"(direction must be "x" or "y" or "z")"
                             : R"(direction must be "x" or left out: this process has one direction)");
    }
    if (!body) {
        refuse(bodyNode ? *bodyNode : given, R"(body must be "tool" or "workpiece")");
    }
    const TapPlace place{*direction, *body};
    if (std::ranges::count(setup.responses, place, &MeasuredResponse::place) > 0) {
        refuse(line, fmt::format("direction {} has an [[frf]] already; keep one", nameOf(place)));
    }
    return place;
}

MeasuredResponse listedResponse(Direction direction, const toml::node& lines) {
    constexpr const char* form =
        "lines must list [Hz, real part, imaginary part] in m/N, by rising frequency";
    if (!lines.is_array() || lines.as_array()->empty()) {
        refuse(lines, form);
    }
    Frf frf;
    for (const toml::node& line : *lines.as_array()) {
        const toml::node_view<const toml::node> parts(line);
        const auto part = [&](std::size_t place) { return parts[place].value_or(std::nan("")); };
        if (!std::isfinite(part(0) + part(1) + part(2)) || parts[3] || part(0) <= frf.highHz) {
            refuse(line, form);
        }
        frf.highHz = frf.frequenciesHz.emplace_back(part(0));
        frf.receptance.emplace_back(part(1), part(2));
    }
    frf.lowHz = frf.frequenciesHz.front();
    MeasuredResponse response{direction, {}, std::make_shared<const Frf>(std::move(frf))};
    [[maybe_unused]] const ResponseCurve usable(response);
    return response;
}

void readResponses(const toml::node& node, const std::filesystem::path& folder, Setup& setup) {
    if (!node.is_array_of_tables()) {
        refuse(node, "each measured response must be headed [[frf]], with double brackets");
    }
    if (const ProcessKind& kind = setup.process.kind(); !kind.takesResponses) {
        refuse(node,
               kind.spokenName() + " cannot use [[frf]]; give the modes that the tap command fits to it");
    }
    constexpr std::string_view keys[] = {"direction", "body", "file", "lines"};
    for (const toml::node& item : *node.as_array()) {
        const toml::table& given = *item.as_table();
        refuseUnknown(given, keys);
        const auto [direction, body] = responsePlace(given, setup);
        const toml::node* file = given.get("file");
        const toml::node* lines = given.get("lines");
        if (file != nullptr && lines != nullptr) {
            refuse(*lines, "give this frf table file or lines, not both");
        }
        if (lines == nullptr && (file == nullptr || file->value_or(std::string_view()).empty())) {
            refuse(file ? *file : item,
                   "this frf table needs file, the name of a frequency response in quotes");
        }
        try {
            setup.responses.push_back(lines ? listedResponse(direction, *lines)
                                            : loadResponse(direction, folder / file->as_string()->get()));
            setup.responses.back().body = body;
        } catch (const Error& error) {
            refuse(lines ? *lines : *file, error.what());
        }
    }
}

void checkOutline(const toml::table& root) {
    const toml::node* format = root.get("format");
    const std::int64_t version = format && format->is_integer() ? format->as_integer()->get() : 0;
    if (version > setupFormat) {
        refuse(*format, fmt::format("format {} is newer than this program, which reads format {}; update "
                                    "ChatterScope",
                                    version, setupFormat));
    }
    std::vector<std::string_view> known = namesOf(setupTables());
    known.insert(known.begin(), {"format", "name"});
    known.insert(known.end(), {"frf", testCutTable, viewTable});
    refuseUnknown(root, known);
    if (version != setupFormat) {
        refuse(format ? *format : root, fmt::format("a setup must begin with format = {}", setupFormat));
    }
}

/// "[milling], [turning] or …"
std::string processTables() {
    std::string names;
    for (const ProcessKind* kind : processKinds()) {
        const char* const lead = names.empty() ? "" : kind == processKinds().back() ? " or " : ", ";
        names += fmt::format("{}[{}]", lead, kind->name);
    }
    return names;
}

void refuseConflict(const toml::table& root, const Setup& setup) {
    if (const auto conflict = findConflict(setup)) {
        const auto tables = root[conflict->table];
        const auto table = tables.is_array() ? tables[conflict->index] : tables;
        const toml::node* place = (table[conflict->key] ? table[conflict->key] : table).node();
        refuse(place ? *place : root, fmt::format("{} {}", conflict->key, english(conflict->cause)));
    }
}

Setup readSetup(const toml::table& root, const std::filesystem::path& folder) {
    checkOutline(root);
    Setup setup;
    if (const toml::node* name = root.get("name")) {
        if (!name->is_string()) {
            refuse(*name, "name must be text in quotes");
        }
        setup.name = name->as_string()->get();
    }
    std::string_view process;
    for (const SetupTable& table : setupTables()) {
        const toml::node* node = root.get(table.name);
        if (node == nullptr) {
            continue;
        }
        if (table.process) {
            if (!process.empty()) {
                const toml::node* other = root.get(process);
                refuse(other->source().begin < node->source().begin ? *other : *node,
                       fmt::format("a setup has one process; remove [{}] or [{}]", process, table.name));
            }
            process = table.name;
            setup.process = table.process->blank();
        }
        table.name == modeTable ? readModes(*node, table, setup) : readTable(*node, table, setup, 0);
    }
    if (setup.modes.empty() && !root.contains("frf") && !setup.tool.stickOut) {
        const toml::node* tool = root.get(toolTable);
        refuse(
            tool ? *tool : root,
            "there is no mode; add at least one [[mode]] table, or stickout_mm under [tool] to predict them");
    }
    if (process.empty()) {
        refuse(root, fmt::format("there is no process; add a {} table", processTables()));
    }
    if (const toml::node* responses = root.get("frf")) {
        readResponses(*responses, folder, setup);
    }
    if (const auto variation = root[variationTable]; setup.variation.active() && !variation["period_s"]) {
        refuse(*variation.node(), "this speed_variation table lacks period_s (Period of swing)");
    }
    refuseConflict(root, setup);
    renewPrediction(setup);
    return setup;
}

} // namespace

Setup parseSetup(std::string_view text, const std::string& origin) {
    Setup setup;
    readToml(text, origin, [&](const toml::table& root) {
        setup = readSetup(root, std::filesystem::path(origin).parent_path());
    });
    return setup;
}

} // namespace chatter
