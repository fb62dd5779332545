// A setup as a flat list of values in the units of its file, and changes that keep it possible.
#pragma once

#include "core/base/message.h"
#include "core/process/keys.h"

namespace chatter {

/// Names are those of the file.
struct ParameterPath {
    std::string table;
    std::size_t index = 0; ///< which mode, from 0
    std::string key;

    bool operator==(const ParameterPath&) const = default;
};

enum class ParameterKind {
    Number,
    WholeNumber,
    Choice, ///< its value is an index into the key's `choices`
    List,   ///< of any length
    Range,  ///< low and high
};

struct Parameter {
    ParameterPath path;
    const SetupKey* key = nullptr; ///< its label, unit, allowed range, need and choices; lives for ever
    ParameterKind kind = ParameterKind::Number;
    /// In the key's unit, without rounding noise. One number unless a list or range; empty if not given.
    std::vector<double> values;
    /// What holds while it is not given, if anything: a default, or what follows from the key it replaces.
    std::optional<double> implied;

    /// The first value, or else the implied one.
    [[nodiscard]] std::optional<double> effective() const {
        return values.empty() ? implied : values.front();
    }
};

/// Why a change was not made.
struct SetupProblem {
    ParameterPath path; ///< the value to mark
    Message cause;      ///< reads on from that key's name or label: "must be from 1 to 200, not 0"
};

/// Every key that the setup's tables can have: each mode's, the process's, uncertainty, and the machine's.
std::vector<Parameter> parametersOf(const Setup& setup);

std::optional<Parameter> parameterAt(const Setup& setup, const ParameterPath& path);

/// The first parameter with this key's name: of the process, or else of the first mode or the machine.
std::optional<ParameterPath> findParameter(const Setup& setup, std::string_view key);

/// With that parameter changed. Throws UsageError if the setup has none, or it cannot take the values.
Setup withValues(Setup setup, std::string_view key, std::span<const double> values);
Setup withValue(Setup setup, std::string_view key, double value);

// Each of the following either changes the setup, or leaves it as it was and says why.

/// Giving a mode's mass takes the place of its stiffness, and the other way round; whichever is given stays
/// when the frequency changes. Dulling and grinding ratio replace each other too, as do the ways to space
/// grits. No values unset it.
[[nodiscard]] std::optional<SetupProblem> setParameter(Setup& setup, const ParameterPath& path,
                                                       std::span<const double> values);
[[nodiscard]] std::optional<SetupProblem> setParameter(Setup& setup, const ParameterPath& path, double value);

struct ParameterEntry {
    ParameterPath path;
    std::vector<double> values;
};

/// All or none. One may be possible only with another, as a smaller cutter is with a narrower cut.
[[nodiscard]] std::optional<SetupProblem> setParameters(Setup& setup,
                                                        std::span<const ParameterEntry> entries);

/// Back to its default. Of two keys that replace each other, the other takes over with the same effect.
[[nodiscard]] std::optional<SetupProblem> unsetParameter(Setup& setup, const ParameterPath& path);

/// Appends a mode that is higher and stiffer than the last.
[[nodiscard]] std::optional<SetupProblem> addMode(Setup& setup);
[[nodiscard]] std::optional<SetupProblem> removeMode(Setup& setup, std::size_t index);

} // namespace chatter
