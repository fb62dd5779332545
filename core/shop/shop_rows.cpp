#include "core/shop/shop_rows.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/process/values.h"
#include "core/session/schema.h"
#include "core/setup_file/setup_file.h"
#include "core/setup_file/stored_setup.h"
#include "core/setup_file/test_cuts_file.h"
#include "core/shop/shop_words.h"

#include <fmt/format.h>

#include <algorithm>

namespace chatter {
namespace {

constexpr std::string_view machineTable = "machine";

std::span<const SetupKey> keysOfTable(std::string_view table) {
    return std::ranges::find(setupTables(), table, &SetupTable::name)->keys;
}

template <typename Enum>
std::optional<std::string_view> optionalWord(std::optional<Enum> value) {
    return value ? std::optional(wordOf(*value)) : std::nullopt;
}

/// Reads the columns of a row in their order.
class Columns {
public:
    Columns(const Database& database, const Statement& row) : database_(database), row_(row) {}

    std::int64_t integer() { return row_.integer(next_++); }
    std::string text() { return row_.text(next_++); }
    std::optional<double> real() { return row_.optionalReal(next_++); }
    std::optional<int> count() {
        const std::optional<double> value = real();
        return value ? std::optional(static_cast<int>(std::clamp(*value, 0.0, 1e9))) : std::nullopt;
    }

    template <typename Enum>
    std::optional<Enum> choice() {
        const std::string word = text();
        return word.empty() ? std::nullopt : std::optional(known<Enum>(word));
    }

    template <typename Enum>
    Enum neededChoice() {
        return known<Enum>(text());
    }

    ToolBuild build() {
        ToolBuild build;
        build.diameter = real();
        build.teeth = count();
        build.stickOut = real();
        build.holder = choice<ToolHolder>();
        return build;
    }

private:
    template <typename Enum>
    [[nodiscard]] Enum known(const std::string& word) const {
        const std::span<const std::string_view> words = wordsOf(Enum());
        const std::optional<Enum> value = valueFor<Enum>(words, word);
        if (!value) {
            database_.damaged(fmt::format("\"{}\" is none of {}", word, fmt::join(words, ", ")));
        }
        return *value;
    }

    const Database& database_;
    const Statement& row_;
    int next_ = 0;
};

/// One line of keyed values: "max_rpm=8100", "speeds_rpm=70 115", "direction=down".
std::string keyedLine(const SetupKey& key, std::span<const double> values) {
    if (values.empty()) {
        return {};
    }
    return key.choices.empty()
               ? fmt::format("{}={}\n", key.name, fmt::join(values, " "))
               : fmt::format("{}={}\n", key.name, key.choices.at(static_cast<std::size_t>(values.front())));
}

void readKeyedLines(const Database& database, std::string_view text,
                    const std::function<const SetupKey*(std::string_view)>& keyNamed,
                    const std::function<bool(const SetupKey&, std::span<const double>)>& take) {
    for (const std::string_view line : split(text, '\n')) {
        if (line.empty()) {
            continue;
        }
        const std::size_t sign = line.find('=');
        const SetupKey* key = sign == std::string_view::npos ? nullptr : keyNamed(line.substr(0, sign));
        std::vector<double> values;
        bool sound = key != nullptr;
        for (const std::string_view word :
             sound ? split(line.substr(sign + 1), ' ') : std::vector<std::string_view>()) {
            const std::optional<double> value =
                key->choices.empty() ? parseNumber(word) : valueFor<double>(key->choices, word);
            sound = sound && value.has_value();
            values.push_back(value.value_or(0.0));
        }
        if (!sound || !take(*key, values)) {
            database.damaged(fmt::format("the value \"{}\" makes no sense", line));
        }
    }
}

std::string tableText(const Setup& setup, std::string_view table) {
    std::string text;
    for (const SetupKey& key : keysOfTable(table)) {
        text += keyedLine(key, storedValues(setup, 0, key));
    }
    return text;
}

void readTableText(const Database& database, std::string_view text, std::string_view table, Setup& setup) {
    const std::span<const SetupKey> keys = keysOfTable(table);
    const auto keyNamed = [&](std::string_view name) {
        const auto found = std::ranges::find(keys, name, &SetupKey::name);
        return found == keys.end() ? nullptr : &*found;
    };
    readKeyedLines(database, text, keyNamed, [&](const SetupKey& key, std::span<const double> values) {
        return !storeValues(setup, 0, key, values);
    });
}

std::string settingsText(const Observation& cut) {
    std::string text;
    for (const auto& [name, value] : cut.settings) {
        const SetupKey* key = settingNamed(name);
        if (key == nullptr) {
            throw Error(fmt::format("a cut cannot have a {} of its own", name));
        }
        text += keyedLine(*key, {&value, 1});
    }
    return text;
}

/// A row with this id, whose columns an UPDATE then fills.
ShopId rowFor(const Database& database, ShopId id, const char* insert) {
    if (id != 0) {
        return id;
    }
    database.run(insert);
    return database.lastId();
}

} // namespace

std::vector<ShopMachine> machineRows(const Database& database) {
    std::vector<ShopMachine> machines;
    Statement row =
        database.query("SELECT id, name, spindle, limits, spindle_fit, control, sensor, simulated "
                       "FROM machines WHERE deleted IS NULL ORDER BY name COLLATE NOCASE");
    while (row.next()) {
        Columns columns(database, row);
        ShopMachine& machine = machines.emplace_back();
        machine.id = columns.integer();
        machine.name = columns.text();
        machine.spindle = columns.neededChoice<SpindleKind>();
        Setup values;
        readTableText(database, columns.text(), machineTable, values);
        readTableText(database, columns.text(), spindleFitTable, values);
        machine.limits = values.machine;
        machine.fit = values.tool.fit;
        machine.control = columns.text();
        machine.sensor = columns.text();
        machine.simulated = columns.integer() != 0;
    }
    return machines;
}

ShopId storeRow(const Database& database, const ShopMachine& machine) {
    Setup values;
    values.machine = machine.limits;
    values.tool.fit = machine.fit;
    const std::string limits = tableText(values, machineTable);
    const std::string fit = tableText(values, spindleFitTable);
    // A value out of range would make the whole shop unreadable.
    for (const std::string_view table : {machineTable, spindleFitTable}) {
        for (const SetupKey& key : keysOfTable(table)) {
            if (const auto cause = storeValues(values, 0, key, storedValues(values, 0, key))) {
                throw Error(joined(key.label, *cause));
            }
        }
    }
    const ShopId id = rowFor(database, machine.id, "INSERT INTO machines DEFAULT VALUES");
    database.run("UPDATE machines SET name = ?, spindle = ?, limits = ?, spindle_fit = ?, control = ?, "
                 "sensor = ?, simulated = ? WHERE id = ?",
                 machine.name, wordOf(machine.spindle), limits, fit, machine.control, machine.sensor,
                 machine.simulated ? 1 : 0, id);
    return id;
}

std::vector<Material> materialRows(const Database& database) {
    std::vector<Material> materials;
    Statement row = database.query("SELECT name, kt, kn, ka, kte, kne, kae, process_damping, top_speed "
                                   "FROM materials ORDER BY name COLLATE NOCASE");
    while (row.next()) {
        materials.push_back({row.text(0), row.real(1), row.real(2), row.optionalReal(3), row.real(4),
                             row.real(5), row.real(6), row.real(7), row.optionalReal(8)});
        const Material& read = materials.back();
        if (!(read.kt >= 0.0) ||
            !std::isfinite(read.kt + read.kn + read.kte + read.kne + read.kae + read.processDamping)) {
            database.damaged(fmt::format("the material \"{}\" lacks a coefficient", read.name));
        }
    }
    return materials;
}

void storeRow(const Database& database, const Material& material) {
    database.run("INSERT OR REPLACE INTO materials VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", material.name,
                 material.kt, material.kn, material.ka, material.kte, material.kne, material.kae,
                 material.processDamping, material.topSpeed);
}

std::vector<ToolRow> toolRows(const Database& database) {
    std::vector<ToolRow> tools;
    Statement row = database.query(
        "SELECT id, machine, number, name, cuts FROM tools WHERE deleted IS NULL AND machine IN "
        "(SELECT id FROM machines WHERE deleted IS NULL) ORDER BY machine, number");
    while (row.next()) {
        Columns columns(database, row);
        tools.push_back(
            {columns.integer(), columns.integer(), columns.count(), columns.text(), columns.integer()});
    }
    // Here, as the index can then give the order.
    std::ranges::stable_sort(tools, {},
                             [](const ToolRow& tool) { return std::pair(tool.machine, !tool.number); });
    return tools;
}

std::optional<ShopTool> toolRow(const Database& database, ShopId id) {
    Statement row = database.query(
        "SELECT machine, number, name, kind, diameter, teeth, stickout, holder, flute_length, "
        "shank_diameter, "
        "corner_radius, helix, made_of, holder_length, width, feed_per_edge, bore_diameter, top_speed, "
        "material, setup "
        "FROM tools LEFT JOIN tool_setups ON tool = id WHERE id = ? AND deleted IS NULL AND machine IN "
        "(SELECT id FROM machines WHERE deleted IS NULL)",
        id);
    if (!row.next()) {
        return std::nullopt;
    }
    Columns columns(database, row);
    ShopTool tool;
    tool.id = id;
    tool.machine = columns.integer();
    ToolEntry& entry = tool.entry;
    entry.number = columns.count();
    entry.name = columns.text();
    entry.kind = columns.neededChoice<ToolKind>();
    const ToolBuild build = columns.build();
    entry.diameter = build.diameter;
    entry.teeth = build.teeth;
    entry.stickOut = build.stickOut;
    entry.holder = build.holder;
    for (std::optional<double>* value :
         {&entry.fluteLength, &entry.shankDiameter, &entry.cornerRadius, &entry.helix}) {
        *value = columns.real();
    }
    entry.material = columns.choice<ToolMaterial>();
    for (std::optional<double>* value :
         {&entry.holderLength, &entry.width, &entry.feedPerEdge, &entry.boreDiameter, &entry.topSpeed}) {
        *value = columns.real();
    }
    tool.workMaterial = columns.text();
    if (const std::string text = columns.text(); !text.empty()) {
        tool.details = parseSetup(text, "the shop's setup of " + toolTitle(entry.number, entry.name));
    }
    return tool;
}

ShopId storeRow(const Database& database, const ShopTool& tool) {
    const ToolEntry& entry = tool.entry;
    const ShopId id = rowFor(database, tool.id, "INSERT INTO tools DEFAULT VALUES");
    database.run(
        "UPDATE tools SET machine = ?, number = ?, name = ?, kind = ?, diameter = ?, teeth = ?, stickout = "
        "?, "
        "holder = ?, flute_length = ?, shank_diameter = ?, corner_radius = ?, helix = ?, made_of = ?, "
        "holder_length = ?, width = ?, feed_per_edge = ?, bore_diameter = ?, top_speed = ?, material = ? "
        "WHERE id = ?",
        tool.machine, entry.number, entry.name, wordOf(entry.kind), entry.diameter, entry.teeth,
        entry.stickOut, optionalWord(entry.holder), entry.fluteLength, entry.shankDiameter,
        entry.cornerRadius, entry.helix, optionalWord(entry.material), entry.holderLength, entry.width,
        entry.feedPerEdge, entry.boreDiameter, entry.topSpeed, tool.workMaterial, id);
    if (tool.details) {
        database.run("INSERT OR REPLACE INTO tool_setups VALUES (?, ?)", id,
                     selfContainedText(*tool.details));
    } else {
        database.run("DELETE FROM tool_setups WHERE tool = ?", id);
    }
    return id;
}

void cutRows(const Database& database, ShopId tool, const std::function<bool(ShopCut)>& take) {
    Statement row = database.query(
        "SELECT id, time, name, outcome, judge, speed_rpm, depth, chatter_hz, settings, material, diameter, "
        "teeth, stickout, holder, job, part, operator, recording, start, stop FROM cuts "
        "WHERE tool = ? AND deleted IS NULL ORDER BY time DESC, id DESC",
        tool);
    for (bool wanted = true; wanted && row.next();) {
        Columns columns(database, row);
        ShopCut kept;
        Observation& cut = kept.cut;
        kept.tool = tool;
        kept.id = columns.integer();
        kept.time = columns.integer();
        cut.name = columns.text();
        cut.outcome = columns.neededChoice<Outcome>();
        cut.judge = columns.neededChoice<Judge>();
        cut.speedRpm = columns.real();
        if (!(cut.speedRpm > 0.0)) {
            database.damaged(fmt::format("cut {} has no speed", kept.id));
        }
        cut.depth = columns.real();
        cut.chatterHz = columns.real();
        readKeyedLines(database, columns.text(), settingNamed,
                       [&](const SetupKey& key, std::span<const double> values) {
                           cut.settings.emplace_back(key.name, values.front());
                           return values.size() == 1;
                       });
        kept.material = columns.text();
        kept.build = columns.build();
        for (std::string* text : {&kept.job.job, &kept.job.part, &kept.job.operatorName, &kept.recording}) {
            *text = columns.text();
        }
        cut.from = columns.real();
        cut.to = columns.real();
        wanted = take(std::move(kept));
    }
}

ShopId storeRow(const Database& database, const ShopCut& kept) {
    const Observation& cut = kept.cut;
    const ToolBuild& build = kept.build;
    if (!(cut.speedRpm > 0.0)) {
        throw Error("a cut without a speed cannot be kept");
    }
    database.run(
        "INSERT OR REPLACE INTO cuts VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, "
        "?, ?, ?, ?, ?, NULL)",
        kept.id, kept.tool, kept.time, cut.name, wordOf(cut.outcome), wordOf(cut.judge), cut.speedRpm,
        cut.depth, cut.chatterHz, settingsText(cut), kept.material, build.diameter, build.teeth,
        build.stickOut, optionalWord(build.holder), kept.job.job, kept.job.part, kept.job.operatorName,
        kept.recording, cut.from, cut.to);
    return database.lastId();
}

} // namespace chatter
