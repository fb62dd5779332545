#include "core/process/parameters.h"

#include "core/base/error.h"
#include "core/process/predicted_modes.h"
#include "core/process/prediction_upkeep.h"
#include "core/process/process_kind.h"
#include "core/process/tool_assembly.h"
#include "core/process/values.h"
#include "core/wording/setup.h"
#include "core/wording/stability.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace chatter {
namespace {

/// More digits than these come from a slider's arithmetic, not from the user.
constexpr int meantDigits = 12;
// A new mode hardly changes the chart until it is edited.
constexpr double newModeFrequencyRatio = 2.0;
constexpr double newModeStiffnessRatio = 10.0;

constexpr std::string_view modeTable = "mode";
constexpr std::string_view mass = "mass_kg";
constexpr std::string_view stiffness = "stiffness_n_per_m";

/// The key that is given in place of this one, if there is one.
std::string_view rivalOf(const Setup& setup, std::string_view key) {
    const std::pair ofModes(mass, stiffness);
    for (const auto& [one, other] : {ofModes, setup.process.kind().rivalKeys.value_or(ofModes)}) {
        if (key == one || key == other) {
            return key == one ? other : one;
        }
    }
    return {};
}

/// How many of this table the setup has.
std::size_t countOf(const Setup& setup, const SetupTable& table) {
    if (table.name == modeTable) {
        return setup.modes.size();
    }
    if (table.name == spindleFitTable || table.name == ringTable) {
        return (table.name == ringTable ? setup.tool.ring != ToolRing() : setup.tool.fit != SpindleFit()) ? 1
                                                                                                          : 0;
    }
    if (table.name == variationTable || table.name == toolTable || table.name == materialTable) {
        return setup.process.kind().grinding ? 0 : 1;
    }
    return table.process == nullptr || table.process == &setup.process.kind() ? 1 : 0;
}

bool applies(const Setup& setup, const SetupTable& table, const SetupKey& key) {
    return table.name != modeTable || key.name != "direction" || setup.process.kind().threeDirections;
}

Setup defaultsOf(const SetupTable& table) {
    return {.modes = {Mode()}, .process = table.process != nullptr ? table.process->blank() : Process()};
}

ParameterKind kindOf(const SetupKey& key, const SetupTable& table) {
    Setup setup = defaultsOf(table);
    const SetupField field = key.field(setup, 0);
    if (std::holds_alternative<int*>(field) || std::holds_alternative<std::optional<int>*>(field)) {
        return ParameterKind::WholeNumber;
    }
    if (std::holds_alternative<std::vector<double>*>(field)) {
        return ParameterKind::List;
    }
    if (std::holds_alternative<std::optional<Interval>*>(field)) {
        return ParameterKind::Range;
    }
    return key.choices.empty() ? ParameterKind::Number : ParameterKind::Choice;
}

/// In the key's unit.
std::optional<double> impliedOfTool(const Setup& setup, std::string_view key) {
    const ToolDimensions tool = dimensionsOf(setup);
    const auto index = [](auto choice) { return static_cast<double>(static_cast<int>(choice)); };
    // Without a prediction it is the stick-out that bounds the depth, and no flutes are assumed.
    const std::pair<std::string_view, std::optional<double>> implied[] = {
        {"flute_length_mm",
         hasPredictedModes(setup) ? std::optional(tool.fluteLength / millimetre) : std::nullopt},
        {"shank_diameter_mm",
         tool.shankDiameter > 0.0 ? std::optional(tool.shankDiameter / millimetre) : std::nullopt},
        {"holder_length_mm", tool.holderLength / millimetre},
        {"material", index(tool.material)},
        {"holder", index(tool.holder)},
        {"spindle", index(tool.spindle)}};
    for (const auto& [name, value] : implied) {
        if (name == key && value) {
            return roundedToDigits(*value, meantDigits);
        }
    }
    return std::nullopt;
}

Parameter describe(const Setup& setup, const SetupTable& table, std::size_t index, const SetupKey& key) {
    Parameter parameter{.path = ParameterPath{std::string(table.name), index, std::string(key.name)},
                        .key = &key,
                        .kind = kindOf(key, table),
                        .values = storedValues(setup, index, key)};
    if (table.name == toolTable && parameter.values.empty()) {
        parameter.implied = impliedOfTool(setup, key.name);
        return parameter;
    }
    if (key.need == Need::Required || key.name == "direction" ||
        (table.name == variationTable && setup.variation.active()) ||
        (parameter.kind == ParameterKind::Choice && table.name != modeTable)) {
        return parameter;
    }
    if (parameter.values.empty() && table.name == materialTable) {
        const std::optional<double> typical = topCuttingSpeed(setup);
        parameter.implied = typical ? std::optional(*typical / key.toSi) : std::nullopt;
    } else if (parameter.values.empty()) {
        const auto implied = table.process != nullptr ? table.process->implied : nullptr;
        const std::optional<double> value =
            implied != nullptr ? implied(setup.process, key.name) : std::nullopt;
        parameter.implied = value ? std::optional(*value / key.toSi) : std::nullopt;
    } else if (key.name == mass || key.name == stiffness
                   ? (key.name == mass) != setup.modes[index].givenByMass
                   : parameter.values == storedValues(defaultsOf(table), 0, key)) {
        parameter.implied = parameter.values.front();
        parameter.values.clear();
    }
    if (parameter.implied) {
        parameter.implied = roundedToDigits(*parameter.implied, meantDigits);
    }
    return parameter;
}

const SetupTable& tableNamed(std::string_view name) {
    return *std::ranges::find(setupTables(), name, &SetupTable::name);
}

const SetupKey& keyNamed(const SetupTable& table, std::string_view name) {
    return *std::ranges::find(table.keys, name, &SetupKey::name);
}

/// The tool's first, and x, y before z.
TapPlace firstUnmeasured(const Setup& setup) {
    using enum Direction;
    using enum Body;
    for (const TapPlace place :
         {TapPlace{X, Tool}, {Y, Tool}, {X, Workpiece}, {Y, Workpiece}, {Z, Tool}, {Z, Workpiece}}) {
        if ((place.direction == X || setup.process.kind().threeDirections) &&
            std::ranges::count(setup.responses, place, &MeasuredResponse::place) == 0) {
            return place;
        }
    }
    return {};
}

SetupProblem absent(const ParameterPath& path) {
    return {path, say::notOfThisSetup()};
}

std::optional<SetupProblem> takeIfPossible(Setup& setup, Setup changed) {
    if (const std::optional<SetupConflict> conflict = findConflict(changed)) {
        return {
            {{std::string(conflict->table), conflict->index, std::string(conflict->key)}, conflict->cause}};
    }
    renewPrediction(changed, setup);
    setup = std::move(changed);
    return std::nullopt;
}

/// `setup` with the values and all that follows from them, whether or not that is possible as a whole.
std::optional<SetupProblem> store(Setup& setup, const Parameter& parameter, std::span<const double> values) {
    const ParameterPath& path = parameter.path;
    const SetupTable& table = tableNamed(path.table);
    Setup changed = setup;
    std::optional<Message> cause = storeValues(changed, path.index, *parameter.key, values);
    if (!cause && table.name == modeTable) {
        if (path.key == stiffness) {
            changed.modes[path.index].givenByMass = false;
        } else if (path.key == "frequency_hz" && setup.modes[path.index].givenByMass) {
            const SetupKey& massKey = keyNamed(table, mass);
            cause = storeValues(changed, path.index, massKey, storedValues(setup, path.index, massKey));
        }
    } else if (const std::string_view rival = rivalOf(setup, path.key); !cause && !rival.empty()) {
        cause = storeValues(changed, path.index, keyNamed(table, rival), {});
    }
    const std::vector<std::string_view>& exclusive = setup.process.kind().exclusiveKeys;
    if (!values.empty() && std::ranges::count(exclusive, path.key) > 0) {
        for (const SetupKey& other : table.keys) {
            if (!cause && other.name != path.key && std::ranges::count(exclusive, other.name) > 0) {
                cause = storeValues(changed, path.index, other, {});
            }
        }
    }
    if (cause) {
        return {{path, *cause}};
    }
    if (table.name == modeTable && setup.modes[path.index].fromDimensions() && changed.modes != setup.modes) {
        changed.modes[path.index].spread = {};
        adoptPrediction(changed);
    }
    setup = std::move(changed);
    return std::nullopt;
}

std::optional<SetupProblem> give(Setup& setup, const ParameterPath& path, std::span<const double> values) {
    const std::optional<Parameter> parameter = parameterAt(setup, path);
    if (!parameter) {
        return absent(path);
    }
    std::vector<double> meant;
    for (const double value : values) {
        meant.push_back(roundedToDigits(value, meantDigits));
    }
    return store(setup, *parameter, meant);
}

std::optional<SetupProblem> takeBack(Setup& setup, const ParameterPath& path) {
    const std::optional<Parameter> parameter = parameterAt(setup, path);
    if (!parameter) {
        return absent(path);
    }
    if (parameter->key->need == Need::Required) {
        return {{path, say::mustBeGiven()}};
    }
    if (parameter->values.empty()) {
        return std::nullopt;
    }
    if (const auto rival =
            parameterAt(setup, {path.table, path.index, std::string(rivalOf(setup, path.key))})) {
        return give(setup, rival->path, std::array{rival->effective().value_or(0.0)});
    }
    return store(setup, *parameter, storedValues(defaultsOf(tableNamed(path.table)), 0, *parameter->key));
}

} // namespace

std::vector<Parameter> parametersOf(const Setup& setup) {
    std::vector<Parameter> parameters;
    for (const SetupTable& table : setupTables()) {
        for (std::size_t index = 0; index < countOf(setup, table); ++index) {
            for (const SetupKey& key : table.keys) {
                if (applies(setup, table, key)) {
                    parameters.push_back(describe(setup, table, index, key));
                }
            }
        }
    }
    return parameters;
}

std::optional<Parameter> parameterAt(const Setup& setup, const ParameterPath& path) {
    for (const SetupTable& table : setupTables()) {
        for (const SetupKey& key : table.keys) {
            if (table.name == path.table && key.name == path.key && path.index < countOf(setup, table) &&
                applies(setup, table, key)) {
                return describe(setup, table, path.index, key);
            }
        }
    }
    return std::nullopt;
}

std::optional<ParameterPath> findParameter(const Setup& setup, std::string_view key) {
    std::optional<ParameterPath> found;
    for (const SetupTable& table : setupTables()) {
        const ParameterPath path{std::string(table.name), 0, std::string(key)};
        if ((!found || table.process) && parameterAt(setup, path)) {
            found = path;
        }
    }
    return found;
}

std::optional<SetupProblem> setParameters(Setup& setup, std::span<const ParameterEntry> entries) {
    Setup changed = setup;
    for (const auto& [path, values] : entries) {
        if (auto problem = values.empty() ? takeBack(changed, path) : give(changed, path, values)) {
            return problem;
        }
    }
    return takeIfPossible(setup, std::move(changed));
}

std::optional<SetupProblem> setParameter(Setup& setup, const ParameterPath& path,
                                         std::span<const double> values) {
    return setParameters(setup, std::array{ParameterEntry{path, {values.begin(), values.end()}}});
}

std::optional<SetupProblem> setParameter(Setup& setup, const ParameterPath& path, double value) {
    return setParameter(setup, path, {&value, 1});
}

Setup withValues(Setup setup, std::string_view key, std::span<const double> values) {
    const std::optional<ParameterPath> path = findParameter(setup, key);
    const std::optional<SetupProblem> problem =
        path ? setParameter(setup, *path, values) : absent({.key = std::string(key)});
    if (problem) {
        throw UsageError(say::ofKey(problem->path.key, problem->cause));
    }
    return setup;
}

Setup withValue(Setup setup, std::string_view key, double value) {
    return withValues(std::move(setup), key, {&value, 1});
}

std::optional<SetupProblem> unsetParameter(Setup& setup, const ParameterPath& path) {
    return setParameter(setup, path, std::span<const double>());
}

std::optional<SetupProblem> addMode(Setup& setup) {
    if (setup.modes.size() >= maxModes) {
        return {{{std::string(modeTable), maxModes - 1, "frequency_hz"}, say::lastMode(maxModes)}};
    }
    const SetupTable& table = tableNamed(modeTable);
    const Interval stiffnesses = keyNamed(table, stiffness).allowed;
    Mode mode = setup.modes.empty() ? weakestResonance(setup) : setup.modes.back();
    if (setup.modes.empty()) {
        const TapPlace free = firstUnmeasured(setup);
        mode.direction = free.direction;
        mode.body = free.body;
        mode.frequencyHz = roundedToDigits(mode.frequencyHz, 3);
        mode.dampingRatio = roundedToDigits(mode.dampingRatio, 2);
    }
    mode.frequencyHz =
        std::min(newModeFrequencyRatio * mode.frequencyHz, keyNamed(table, "frequency_hz").allowed.high);
    mode.stiffness = std::clamp(roundedToDigits(newModeStiffnessRatio * mode.stiffness, 2), stiffnesses.low,
                                stiffnesses.high);
    mode.givenByMass = false;
    mode.basis = Basis::Typed;
    mode.spread = {};
    Setup changed = setup;
    changed.modes.push_back(mode);
    return takeIfPossible(setup, std::move(changed));
}

std::optional<SetupProblem> removeMode(Setup& setup, std::size_t index) {
    const ParameterPath path{std::string(modeTable), index, "frequency_hz"};
    if (index >= setup.modes.size()) {
        return absent(path);
    }
    if (setup.modes.size() == 1 && setup.responses.empty()) {
        return {{path, say::onlyMode()}};
    }
    Setup changed = setup;
    if (changed.modes[index].fromDimensions()) {
        adoptPrediction(changed);
    }
    changed.modes.erase(changed.modes.begin() + static_cast<std::ptrdiff_t>(index));
    return takeIfPossible(setup, std::move(changed));
}

} // namespace chatter
