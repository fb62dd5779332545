// The words for the shop's enumerations, in its file and on the command line.
#pragma once

#include "core/shop/shop_items.h"

#include <span>
#include <string_view>

namespace chatter {

// Each is in the order of its enumeration's values.
std::span<const std::string_view> wordsOf(SpindleKind);
std::span<const std::string_view> wordsOf(ToolKind);
std::span<const std::string_view> wordsOf(ToolHolder);
std::span<const std::string_view> wordsOf(ToolMaterial);
std::span<const std::string_view> wordsOf(Outcome);
std::span<const std::string_view> wordsOf(Judge);

template <typename Enum>
std::string_view wordOf(Enum value) {
    return wordsOf(value)[static_cast<std::size_t>(value)];
}

} // namespace chatter
