// The two documents of an MTConnect agent, and what they say of the machine. All throw Error.
#pragma once

#include "core/monitor/source.h"

#include <map>

namespace chatter {

struct MtItem {
    enum class Kind {
        Speed,
        Feed,
        SpindleOverride,
        FeedOverride,
        Execution,
        Availability,
        ToolNumber,
        ToolId
    };
    /// Best first. Only the last leaves the override out.
    enum class Basis { Actual, Unstated, Commanded, Programmed };

    std::string id;
    Kind kind = Kind::Speed;
    Basis basis = Basis::Unstated;
    std::string component; ///< its name, or else its id
};

struct MtCurrent {
    std::string instance;                      ///< changes when the agent starts again
    std::map<std::string, std::string> values; ///< by data item
};

/// The data items of use in a /probe document, best first. Refuses one with several machines, or with no
/// `spindle` of that name if one is named.
std::vector<MtItem> parseMtProbe(std::string_view xml, const std::optional<std::string>& spindle);

/// The XPath of all the data items that can be of use.
std::string mtItemsPath();

MtCurrent parseMtCurrent(std::string_view xml);

/// Of several spindles, the speed is that of the only one that turns. Of several paths, the tool is that of
/// those that are active, or else of all, if they agree.
MachineState mtConnectState(const std::vector<MtItem>& items, const MtCurrent& current);

} // namespace chatter
