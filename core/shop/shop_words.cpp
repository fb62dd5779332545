#include "core/shop/shop_words.h"

#include "core/process/keys.h"

#include <algorithm>
#include <array>

namespace chatter {
namespace {

std::span<const std::string_view> wordsOfToolKey(std::string_view key) {
    const std::span<const SetupKey> keys =
        std::ranges::find(setupTables(), toolTable, &SetupTable::name)->keys;
    return std::ranges::find(keys, key, &SetupKey::name)->choices;
}

} // namespace

std::span<const std::string_view> wordsOf(SpindleKind /*kind*/) {
    return wordsOfToolKey("spindle");
}

std::span<const std::string_view> wordsOf(ToolKind /*kind*/) {
    static constexpr std::array<std::string_view, 3> words{"end-mill", "boring-bar", "turning-tool"};
    return words;
}

std::span<const std::string_view> wordsOf(ToolHolder /*holder*/) {
    return wordsOfToolKey("holder");
}

std::span<const std::string_view> wordsOf(ToolMaterial /*material*/) {
    return wordsOfToolKey("material");
}

std::span<const std::string_view> wordsOf(Outcome /*outcome*/) {
    static constexpr std::array<std::string_view, 5> words{"stable", "chatter", "air", "transitional",
                                                           "unknown"};
    return words;
}

std::span<const std::string_view> wordsOf(Judge /*judge*/) {
    static constexpr std::array<std::string_view, 3> words{"user", "detector", "simulation"};
    return words;
}

} // namespace chatter
