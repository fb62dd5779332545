// The shop's items as the rows of its tables.
#pragma once

#include "core/process/materials.h"
#include "core/session/database.h"
#include "core/shop/shop_items.h"

#include <functional>

namespace chatter {

// These leave out what is deleted, and throw Error for a row that makes no sense.
std::vector<ShopMachine> machineRows(const Database& database);
std::vector<Material> materialRows(const Database& database);
std::vector<ToolRow> toolRows(const Database& database);
std::optional<ShopTool> toolRow(const Database& database, ShopId id);
void cutRows(const Database& database, ShopId tool, const std::function<bool(ShopCut)>& take);

// Within a transaction. Those with an id return it.
ShopId storeRow(const Database& database, const ShopMachine& machine);
void storeRow(const Database& database, const Material& material);
ShopId storeRow(const Database& database, const ShopTool& tool);
ShopId storeRow(const Database& database, const ShopCut& cut);

} // namespace chatter
