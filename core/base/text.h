// Small text helpers that do not depend on the locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace chatter {

/// Without leading and trailing ASCII white space.
std::string_view trimmed(std::string_view text);

/// ASCII letters in lower case; other bytes unchanged.
std::string lowerCase(std::string_view text);

/// The parts between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);

/// The finite number that the whole text spells with a decimal point, blanks around it aside.
std::optional<double> parseNumber(std::string_view text);

} // namespace chatter
