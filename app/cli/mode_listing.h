// A mode with its spread, as the commands list it.
#pragma once

#include "app/cli/json.h"
#include "core/dynamics/mode.h"

#include <string>
#include <string_view>

namespace chatter {

/// `basis` says where its values come from.
Json listedModeJson(const Mode& mode, std::string_view basis);
std::string listedModeText(const Mode& mode, std::string_view basis);

} // namespace chatter
