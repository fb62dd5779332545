#include "core/process/parameters.h"

#include "core/dynamics/response_curve.h"
#include "core/process/coefficients.h"
#include "core/process/conflict.h"
#include "core/process/values.h"
#include "core/process/wheel/wheel.h"

#include <fmt/core.h>

#include <algorithm>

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
constexpr std::string_view dulling = "dulling_j_per_m5";
constexpr std::string_view grindingRatio = "grinding_ratio";
/// Giving one unsets the others.
constexpr std::string_view gritSpacings[] = {"pitch_deg", "pitch_seed", "pitch_scatter"};

/// The key that is given in place of this one, if there is one.
std::string_view rivalOf(std::string_view key) {
    for (const auto& [one, other] : {std::pair(mass, stiffness), std::pair(dulling, grindingRatio)}) {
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
    return !table.process || table.process->index() == setup.process.index() ? 1 : 0;
}

bool applies(const Setup& setup, const SetupTable& table, const SetupKey& key) {
    return table.name != modeTable || key.name != "direction" ||
           std::holds_alternative<Milling>(setup.process);
}

Setup defaultsOf(const SetupTable& table) {
    return {.modes = {Mode()}, .process = table.process.value_or(Process())};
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

// In SI: what stands in for an optional member without a value.

std::optional<double> derived(const Turning& turning, std::string_view key) {
    return key == "kt_n_per_mm2" ? std::optional(tangentialCoefficient(turning)) : std::nullopt;
}

std::optional<double> derived(const Milling& milling, std::string_view key) {
    return key == "ka_n_per_mm2" ? std::optional(axialCoefficient(milling)) : std::nullopt;
}

std::optional<double> derived(const WheelRegeneration& wheel, std::string_view key) {
    if (key == grindingRatio) {
        WheelRegeneration atRatioOne = wheel;
        atRatioOne.grindingRatio = 1.0;
        return dullingCoefficient(atRatioOne) / dullingCoefficient(wheel);
    }
    if (key == dulling) {
        return dullingCoefficient(wheel);
    }
    return key == "grits" ? std::optional(gritCount(wheel)) : std::nullopt;
}

std::optional<double> derived(const GritRegeneration& /*wheel*/, std::string_view /*key*/) {
    return std::nullopt;
}

Parameter describe(const Setup& setup, const SetupTable& table, std::size_t index, const SetupKey& key) {
    Parameter parameter{.path = {std::string(table.name), index, std::string(key.name)},
                        .key = &key,
                        .kind = kindOf(key, table),
                        .values = storedValues(setup, index, key)};
    if (key.need == Need::Required || parameter.kind == ParameterKind::Choice) {
        return parameter;
    }
    if (parameter.values.empty()) {
        const auto value =
            std::visit([&](const auto& process) { return derived(process, key.name); }, setup.process);
        parameter.implied = value ? std::optional(*value / key.toSi) : std::nullopt;
    } else if (table.name == modeTable ? (key.name == mass) != setup.modes[index].givenByMass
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

SetupProblem absent(const ParameterPath& path) {
    return {path, "is not a value of this setup"};
}

/// Stores the values and all that follows from them, unless that makes the setup impossible.
std::optional<SetupProblem> change(Setup& setup, const Parameter& parameter, std::span<const double> values) {
    const ParameterPath& path = parameter.path;
    const SetupTable& table = tableNamed(path.table);
    Setup changed = setup;
    std::optional<std::string> cause = storeValues(changed, path.index, *parameter.key, values);
    if (!cause && table.name == modeTable) {
        if (path.key == stiffness) {
            changed.modes[path.index].givenByMass = false;
        } else if (path.key == "frequency_hz" && setup.modes[path.index].givenByMass) {
            const SetupKey& massKey = keyNamed(table, mass);
            cause = storeValues(changed, path.index, massKey, storedValues(setup, path.index, massKey));
        }
    } else if (const std::string_view rival = rivalOf(path.key); !cause && !rival.empty()) {
        cause = storeValues(changed, path.index, keyNamed(table, rival), {});
    }
    if (!values.empty() && std::ranges::count(gritSpacings, path.key) > 0) {
        for (const SetupKey& other : table.keys) {
            if (!cause && other.name != path.key && std::ranges::count(gritSpacings, other.name) > 0) {
                cause = storeValues(changed, path.index, other, {});
            }
        }
    }
    if (cause) {
        return {{path, *cause}};
    }
    if (const std::optional<SetupConflict> conflict = findConflict(changed)) {
        return {
            {{std::string(conflict->table), conflict->index, std::string(conflict->key)}, conflict->cause}};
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
    return change(setup, *parameter, meant);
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

std::optional<SetupProblem> setParameter(Setup& setup, const ParameterPath& path,
                                         std::span<const double> values) {
    return values.empty() ? unsetParameter(setup, path) : give(setup, path, values);
}

std::optional<SetupProblem> setParameter(Setup& setup, const ParameterPath& path, double value) {
    return give(setup, path, {&value, 1});
}

std::optional<SetupProblem> unsetParameter(Setup& setup, const ParameterPath& path) {
    const std::optional<Parameter> parameter = parameterAt(setup, path);
    if (!parameter) {
        return absent(path);
    }
    if (parameter->key->need == Need::Required) {
        return {{path, "must be given"}};
    }
    if (parameter->values.empty()) {
        return std::nullopt;
    }
    if (const auto rival = parameterAt(setup, {path.table, path.index, std::string(rivalOf(path.key))})) {
        return setParameter(setup, rival->path, rival->effective().value_or(0.0));
    }
    return change(setup, *parameter, storedValues(defaultsOf(tableNamed(path.table)), 0, *parameter->key));
}

std::optional<SetupProblem> addMode(Setup& setup) {
    if (setup.modes.size() >= maxModes) {
        return {{{std::string(modeTable), maxModes - 1, "frequency_hz"},
                 fmt::format("is that of the last mode: a setup holds at most {}", maxModes)}};
    }
    const SetupTable& table = tableNamed(modeTable);
    const Interval stiffnesses = keyNamed(table, stiffness).allowed;
    Mode mode = setup.modes.empty() ? weakestResonance(setup) : setup.modes.back();
    if (setup.modes.empty()) {
        if (setup.responses.size() > 1 || !std::holds_alternative<Milling>(setup.process)) {
            return {{{std::string(modeTable), 0, "direction"}, "every direction has a measured response"}};
        }
        mode.direction = mode.direction == Direction::X ? Direction::Y : Direction::X;
        mode.frequencyHz = roundedToDigits(mode.frequencyHz, 3);
        mode.dampingRatio = roundedToDigits(mode.dampingRatio, 2);
    }
    mode.frequencyHz =
        std::min(newModeFrequencyRatio * mode.frequencyHz, keyNamed(table, "frequency_hz").allowed.high);
    mode.stiffness = std::clamp(roundedToDigits(newModeStiffnessRatio * mode.stiffness, 2), stiffnesses.low,
                                stiffnesses.high);
    mode.givenByMass = false;
    setup.modes.push_back(mode);
    return std::nullopt;
}

std::optional<SetupProblem> removeMode(Setup& setup, std::size_t index) {
    const ParameterPath path{std::string(modeTable), index, "frequency_hz"};
    if (index >= setup.modes.size()) {
        return absent(path);
    }
    if (setup.modes.size() == 1 && setup.responses.empty()) {
        return {{path, "must stay: a setup needs at least one mode"}};
    }
    setup.modes.erase(setup.modes.begin() + static_cast<std::ptrdiff_t>(index));
    return std::nullopt;
}

} // namespace chatter
