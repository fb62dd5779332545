// All that the program knows of one process, and the table of them. Nothing else asks which one a setup
// holds.
#pragma once

#include "core/process/conflict.h"
#include "core/process/engagement.h"
#include "core/process/keys.h"
#include "core/process/materials.h"

namespace chatter {

struct ProcessKind {
    std::string_view name;        ///< of its table in a setup file
    std::string_view menu;        ///< the title of its examples in the window, with & before its key
    Process (*blank)() = nullptr; ///< with the default of each key

    std::vector<SetupKey> keys;
    /// The keys that a form lists under these two headings, in this order. All others are of the cut.
    std::vector<std::string_view> cutterKeys;
    std::vector<std::string_view> materialKeys;
    /// Of these keys exactly one is given. The other then follows from it, by `implied`.
    std::optional<std::pair<std::string_view, std::string_view>> rivalKeys;
    /// Giving one of these unsets the others.
    std::vector<std::string_view> exclusiveKeys;

    bool threeDirections = false; ///< x, y and z; else only the one normal to the cut surface
    bool grinding = false;
    bool depthIsWidth = false;  ///< the chart's vertical variable
    bool takesResponses = true; ///< measured ones, in place of modes

    /// From which follow its feed, its load, its solvers and its simulator.
    Engagement (*engagement)(const Process& process) = nullptr;

    // The rest may be null.
    /// Null for edges that are evenly spaced.
    Spacing (*spacing)(const Process& process) = nullptr;
    std::optional<SetupConflict> (*conflict)(const Process& process, std::span<const Mode> modes) = nullptr;
    /// In SI: what stands in for an optional key that is not given.
    std::optional<double> (*implied)(const Process& process, std::string_view key) = nullptr;
    /// Null if the table of materials does not apply.
    void (*takeMaterial)(Process& process, const Material& material) = nullptr;
    /// Multiplies the gain of its loop. Null if a deeper cut always does just that.
    void (*scaleGain)(Process& process, double factor) = nullptr;

    /// Such as "wheel regeneration".
    [[nodiscard]] std::string spokenName() const;
};

const std::vector<const ProcessKind*>& processKinds();

/// One more line in the table. Not while another thread works on a setup.
void addProcess(const ProcessKind& kind);

} // namespace chatter
