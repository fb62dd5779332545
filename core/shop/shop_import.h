// Brings setups and lists of tools into the shop. Each function makes all its changes, or none.
#pragma once

#include "core/shop/chosen_tool.h"

namespace chatter {

struct ImportResult {
    std::vector<ShopId> added;
    std::vector<ShopTool> updated;
    std::vector<ShopTool> replaced; ///< the same tools, as they were
    std::size_t incomplete = 0;     ///< of both, those that lack a value for a chart
    std::vector<std::string> notes; ///< on what was left out
};

/// A tool with the number of one in the shop, or with no number and its name, updates that one: what the list
/// does not tell stays as it was. If it is another cutter it is added, and the former one only loses its
/// number. New tools cut `material`.
ImportResult importTools(Shop& shop, ShopId machine, std::span<const ToolEntry> entries,
                         const Material& material);

/// Those of a machine's tools, to be listed.
std::vector<ToolEntry> entriesOf(Shop& shop, ShopId machine);

/// Throws UsageError if `output` is the shop's own file.
void refuseToReplace(const Shop& shop, const std::filesystem::path& output);

/// As a new tool with the setup's cuts. The limits that hold are those of the shop's machine.
ShopId importSetup(Shop& shop, ShopId machine, const NotedSetup& noted, std::optional<int> number);

/// The machine that the setup tells of, to be stored.
ShopMachine machineOf(const Setup& setup, std::string name);

/// Takes back the setup and the cuts of `before`, as the user has changed them. The machine's limits and
/// spindle change for all its tools. Cuts that were kept meanwhile stay.
void storeChangedSetup(Shop& shop, const ChosenTool& before, const Setup& setup,
                       const std::vector<Observation>& cuts);

} // namespace chatter
