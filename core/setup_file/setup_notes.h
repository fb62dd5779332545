// What a setup file holds beside the setup: its test cuts, and how its chart was last seen.
#pragma once

#include "core/base/observation.h"
#include "core/process/setup.h"

#include <filesystem>
#include <string_view>

namespace chatter {

/// Keeps the file well within its limit of size.
inline constexpr std::size_t maxKeptCuts = 2000;

/// What is missing, the window chooses.
struct ChartView {
    std::optional<Interval> speedsRpm;
    std::optional<Interval> depths;
    std::optional<OperatingPoint> point;
    // As the command line names them.
    std::string layer;
    std::string solver;
    std::optional<int> harmonics;
    std::optional<double> safetyMargin;
    std::string compared;               ///< "solvers", or a parameter such as "mode.2.frequency_hz"
    std::vector<double> comparedValues; ///< in its key's unit; if none, they are proposed

    bool operator==(const ChartView&) const = default;
};

struct SetupNotes {
    std::vector<Observation> cuts; ///< each with its speed and depth
    ChartView view;

    bool operator==(const SetupNotes&) const = default;
};

struct NotedSetup {
    Setup setup;
    SetupNotes notes;
};

/// As loadSetup(). An example has the test cuts of its name.
NotedSetup loadNotedSetup(const std::filesystem::path& fileOrExample);
/// Whatever files the working folder holds.
NotedSetup loadExample(std::string_view name);

/// Throws Error as parseSetup() does.
SetupNotes parseNotes(std::string_view text, const std::string& origin);
/// Their tables, which follow those of a setup.
std::string notesText(const SetupNotes& notes);

} // namespace chatter
