// Numbers as a shop writes them.
#pragma once

#include <optional>
#include <string_view>

namespace chatter {

/// Reads 0.5, .5, 1/2, 1 1/4, 1-1/4 and 1¼. Empty for any other text, and for a number that is not finite.
std::optional<double> parseShopNumber(std::string_view text);

/// In m, of a unit of length as people write it: mm, in, inches, the inch's mark and the like.
std::optional<double> lengthUnitNamed(std::string_view name);

} // namespace chatter
