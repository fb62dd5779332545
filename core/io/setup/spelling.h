// Helps with a word that is not one of those allowed.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace chatter {

/// "did you mean NEAREST?" if `word` looks like a misspelling of one of `known`, else a list of them.
std::string suggestion(std::string_view word, std::span<const std::string_view> known);

} // namespace chatter
