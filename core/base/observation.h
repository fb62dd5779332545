// A cut that was made and how it went: the same value from a detector, a label, a table or a simulation.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace chatter {

/// The first three are a user's labels, in the order in which sessions and lists have their words.
enum class Outcome { Stable, Chatter, Air, Transitional, Unknown };

enum class Judge { User, Detector, Simulation };

/// Each source fills in what it knows.
struct Observation {
    std::string name;
    Outcome outcome = Outcome::Unknown;
    Judge judge = Judge::User;

    std::optional<double> speedRpm;
    std::optional<double> depth; ///< the chart's vertical variable
    std::optional<double> feed;  ///< m/s
    std::optional<int> teeth;
    std::optional<double> chatterHz;

    /// Where in its recording the outcome holds, in s.
    std::optional<double> from;
    std::optional<double> to;

    /// Values in which its setup differs, such as the width of cut: the key's name in a setup file, and its
    /// value in that unit.
    std::vector<std::pair<std::string, double>> settings;

    bool operator==(const Observation&) const = default;
};

} // namespace chatter
