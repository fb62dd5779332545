// The shop's items as the fields of JSON.
#pragma once

#include "app/cli/json.h"
#include "core/shop/shop_items.h"

namespace chatter {

Json::Members machineMembers(const ShopMachine& machine);
Json::Members toolMembers(const ShopTool& tool);
Json::Members cutMembers(const ShopCut& cut);

/// In ISO 8601, by the local clock.
std::string shopTimeText(std::int64_t time);

} // namespace chatter
