// The options that name the shop, and a tool in it.
#pragma once

#include "app/cli/command.h"
#include "core/shop/chosen_tool.h"

namespace chatter {

Option shopOption();
/// --tool, --material, --width and --shop.
std::vector<Option> toolOptions();

std::filesystem::path shopFileOf(const Arguments& arguments);

/// By its name, or the only one if `name` is empty. Throws Error, listing those that there are.
ShopMachine machineNamed(Shop& shop, std::string_view name);
/// As "T1", "1" or a name, after "MACHINE/" where several machines have such a tool. Throws Error.
ShopId toolNamed(Shop& shop, std::string_view words);
/// Whatever its case. Throws UsageError.
Material materialCalled(Shop& shop, std::string_view name);

/// What --tool asks for.
struct ToolRequest {
    std::filesystem::path shop;
    /// With its setup. Null if the control is to tell.
    std::shared_ptr<const ChosenTool> tool;
    std::optional<ShopMachine> followed; ///< the machine whose control then tells
    std::optional<Material> material;    ///< in place of each tool's own
};

/// Nothing without --tool. Throws UsageError or Error.
std::optional<ToolRequest> toolRequestOf(const Arguments& arguments);

} // namespace chatter
