// The keys of a setup file: what each is called, its unit and range, and where it is kept.
#pragma once

#include "core/process/setup.h"

#include <span>
#include <string_view>
#include <variant>

namespace chatter {

inline constexpr int setupFormat = 1;
inline constexpr std::size_t maxModes = 64;

/// A mode's stiffness, given as its mass.
struct ModalMass {
    Mode* mode = nullptr;
};

/// A member of any enumeration, as the index of its word.
struct ChoiceField {
    static constexpr int notGiven = -1; ///< only if it is `optional`

    void* member = nullptr;
    int (*read)(const void* member) = nullptr;
    void (*write)(void* member, int index) = nullptr;
    bool optional = false;
};

/// Points into a Setup. Its type is the kind of the key; the member's initial value is the key's default.
using SetupField = std::variant<double*, std::optional<double>*, int*, std::optional<int>*, ChoiceField,
                                std::vector<double>*, std::optional<Interval>*, ModalMass>;

template <typename Part, typename Value>
Value& memberOf(Setup& setup, std::size_t index, Value Part::* member) {
    if constexpr (std::is_same_v<Part, Mode>) {
        return setup.modes.at(index).*member;
    } else if constexpr (std::is_same_v<Part, MachineLimits>) {
        return setup.machine.*member;
    } else if constexpr (std::is_same_v<Part, Uncertainty>) {
        return setup.uncertainty.*member;
    } else if constexpr (std::is_same_v<Part, SpeedVariation>) {
        return setup.variation.*member;
    } else if constexpr (std::is_same_v<Part, ToolShape>) {
        return setup.tool.*member;
    } else if constexpr (std::is_same_v<Part, SpindleFit>) {
        return setup.tool.fit.*member;
    } else if constexpr (std::is_same_v<Part, ToolRing>) {
        return setup.tool.ring.*member;
    } else if constexpr (std::is_same_v<Part, MaterialLimits>) {
        return setup.material.*member;
    } else {
        return setup.process.as<Part>().*member;
    }
}

/// For SetupKey::field.
template <auto member>
SetupField fieldAt(Setup& setup, std::size_t index) {
    auto& value = memberOf(setup, index, member);
    using Value = std::remove_reference_t<decltype(value)>;
    if constexpr (std::is_enum_v<Value>) {
        return ChoiceField{&value,
                           [](const void* at) { return static_cast<int>(*static_cast<const Value*>(at)); },
                           [](void* at, int word) { *static_cast<Value*>(at) = static_cast<Value>(word); }};
    } else {
        return &value;
    }
}

/// The same for an enumeration in a std::optional.
template <auto member>
SetupField optionalChoiceAt(Setup& setup, std::size_t index) {
    auto& value = memberOf(setup, index, member);
    using Value = std::remove_reference_t<decltype(value)>;
    const auto read = [](const void* at) {
        const Value& choice = *static_cast<const Value*>(at);
        return choice ? static_cast<int>(*choice) : ChoiceField::notGiven;
    };
    const auto write = [](void* at, int word) {
        *static_cast<Value*>(at) =
            word == ChoiceField::notGiven ? Value() : Value(static_cast<typename Value::value_type>(word));
    };
    return ChoiceField{&value, read, write, true};
}

/// Those that several processes share, in the units of the file.
namespace key_range {
inline constexpr Interval coefficients{1.0, 1e6};
inline constexpr Interval minorCoefficients{0.0, 1e6};
inline constexpr Interval edgeCoefficients{-1e4, 1e4};
inline constexpr Interval processDampings{0.0, 1e7};
inline constexpr Interval diameters{0.01, 10'000.0};
inline constexpr Interval feeds{1e-4, 50.0};
} // namespace key_range

enum class Need { Required, Optional };

struct SetupKey {
    std::string_view name;
    std::string_view label; ///< for people
    std::string_view unit;  ///< of the file and of `allowed`
    double toSi = 1.0;
    Interval allowed;
    Need need = Need::Required;
    /// `index` says which mode; other tables ignore it.
    SetupField (*field)(Setup& setup, std::size_t index) = nullptr;
    std::vector<std::string_view> choices; ///< the words for an enumeration's values, in their order
    bool oneServesAll = false;             ///< a list, in place of which one number may stand
};

// Those that other rooms change, in whichever process has them.
inline constexpr std::string_view radialDepthKey = "radial_depth_mm";
inline constexpr std::string_view pitchKey = "pitch_deg";
inline constexpr std::string_view processDampingKey = "process_damping_n_per_m";
inline constexpr std::string_view variationTable = "speed_variation";
inline constexpr std::string_view toolTable = "tool";
inline constexpr std::string_view stickOutKey = "stickout_mm";
inline constexpr std::string_view spindleFitTable = "spindle_fit";
inline constexpr std::string_view ringTable = "ring";
inline constexpr std::string_view materialTable = "material";
inline constexpr std::string_view basisKey = "basis";

struct SetupTable {
    std::string_view name;
    const ProcessKind* process = nullptr; ///< if the table describes one
    std::span<const SetupKey> keys;
};

/// The modes', each process's, and then those that the processes share.
const std::vector<SetupTable>& setupTables();
std::vector<SetupTable> setupTablesWith(std::span<const ProcessKind* const> processes);

} // namespace chatter
