// The table of every key of a setup file: what it is called, its unit and range, and where it is kept.
#pragma once

#include "core/process/setup.h"

#include <string_view>

namespace chatter {

inline constexpr int setupFormat = 1;
inline constexpr std::size_t maxModes = 64;
inline constexpr int maxCutterTeeth = 200;
inline constexpr int maxGrits = 20'000;

/// A mode's stiffness, given as its mass.
struct ModalMass {
    Mode* mode = nullptr;
};

/// Points into a Setup. Its type is the kind of the key; the member's initial value is the key's default.
using SetupField =
    std::variant<double*, std::optional<double>*, int*, std::optional<int>*, Direction*, CutDirection*,
                 WheelRegeneration::Averaging*, std::vector<double>*, std::optional<Interval>*, ModalMass>;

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
};

struct SetupTable {
    std::string_view name;
    std::optional<Process> process; ///< with its defaults, if the table describes one
    std::vector<SetupKey> keys;
};

const std::vector<SetupTable>& setupTables();

} // namespace chatter
