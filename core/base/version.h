// The release number of this build.
#pragma once

#include <string_view>

namespace chatter {

std::string_view version();

} // namespace chatter
