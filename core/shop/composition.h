// Composes a setup of a machine, a tool and a material, and takes one apart again.
#pragma once

#include "core/process/materials.h"
#include "core/shop/shop_items.h"

namespace chatter {

/// What a chart needs and the tool does not tell. Empty if it is complete.
Message lackOf(const ShopTool& tool);

/// Taps hold only for the stick-out and holder with which they were made. With any other, the modes are
/// predicted. Throws Error for a tool that is incomplete or impossible, naming the value as a form does.
Setup composedSetup(const ShopMachine& machine, const ShopTool& tool, const Material& material);

/// Whether the tool has taps that composedSetup() leaves out.
[[nodiscard]] bool tapsAreOutdated(const ShopTool& tool);

/// With no number and no name. Throws Error for grinding.
ToolEntry entryOf(const Setup& setup);

/// The tool, described anew. Taps that were made at an unknown stick-out are taken to be of the first one
/// given.
ShopTool withEntry(ShopTool tool, ToolEntry entry);

/// What stands in for values that the entry leaves empty. It has a diameter.
double usualWidth(const ToolEntry& entry);
double usualFluteLength(const ToolEntry& entry);
double usualFeedPerEdge(const ToolEntry& entry, const Material& material);
double usualTopSpeed(const ToolEntry& entry, const Material& material);

ToolBuild buildOf(const ToolEntry& entry);
[[nodiscard]] bool buildsAgree(const ToolBuild& first, const ToolBuild& second);

/// The cut, stating the setup's width, direction and feed unless it has its own.
Observation withCutSettings(Observation cut, const Setup& setup);

/// The radial depth among its settings.
std::optional<double> widthOf(const Observation& cut);

} // namespace chatter
