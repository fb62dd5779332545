// Helps with a word that is not one of those allowed.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace chatter {

/// "did you mean NEAREST?" if `word` looks like a misspelling of one of `known`, else a list of them.
std::string suggestion(std::string_view word, std::span<const std::string_view> known);

/// Whether `word` can hardly mean anything but `name`: it lacks only the unit, or has a slip in a long name.
bool isNearMiss(std::string_view word, std::string_view name);

} // namespace chatter
