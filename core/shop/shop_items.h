// What the shop remembers: machines, their tools, and the cuts that those have made. In SI units.
#pragma once

#include "core/base/job_details.h"
#include "core/base/message.h"
#include "core/base/observation.h"
#include "core/process/setup.h"
#include "core/shop/tool_entry.h"

#include <cstdint>

namespace chatter {

/// 0 until the item is stored. One that was deleted is never used again.
using ShopId = std::int64_t;

struct ShopMachine {
    ShopId id = 0;
    std::string name;
    SpindleKind spindle = SpindleKind::Taper40;
    MachineLimits limits;
    SpindleFit fit;      ///< from a tap of any of its tools
    std::string control; ///< these two are addresses, and may be empty
    std::string sensor;
    /// Its cuts are made by a simulation. Simulated cuts count only while it is, and real ones only while
    /// not.
    bool simulated = false;

    [[nodiscard]] bool isLathe() const { return spindle == SpindleKind::Lathe; }
    bool operator==(const ShopMachine&) const = default;
};

struct ShopTool {
    ShopId id = 0;
    ShopId machine = 0;
    ToolEntry entry;
    std::string workMaterial; ///< the name of the one that it cuts at present
    /// Taps, and whatever else a whole setup has said of it. Where `entry` differs, that holds.
    std::optional<Setup> details;

    bool operator==(const ShopTool&) const = default;
};

/// What makes a tool the same for its cuts. A value that was not known fits any.
struct ToolBuild {
    std::optional<double> diameter;
    std::optional<int> teeth;
    std::optional<double> stickOut;
    std::optional<ToolHolder> holder;

    bool operator==(const ToolBuild&) const = default;
};

struct ShopCut {
    ShopId id = 0;
    ShopId tool = 0;
    /// It has a speed, and its width and feed among its settings. `from` and `to` are times in `recording`.
    Observation cut;
    std::int64_t time = 0; ///< seconds since 1970, UTC
    JobDetails job;        ///< less the tool
    std::string material;
    ToolBuild build;
    std::string recording; ///< the session or other file that holds its signal; empty for none

    bool operator==(const ShopCut&) const = default;
};

/// A tool in a list.
struct ToolRow {
    ShopId id = 0;
    ShopId machine = 0;
    std::optional<int> number;
    std::string name;
    std::int64_t cuts = 0;

    bool operator==(const ToolRow&) const = default;
};

enum class ShopPart { Machine, Tool, Cut };

struct DeletedItem {
    ShopPart part = ShopPart::Tool;
    ShopId id = 0;
    std::string name;
    std::int64_t time = 0; ///< as a cut's
};

/// Such as "T1 1/2 in end mill".
std::string toolTitle(std::optional<int> number, const std::string& name);

/// As a cut's time.
std::int64_t clockNow();

} // namespace chatter
