#include "core/base/spelling.h"

#include "core/base/text.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace chatter {
namespace {

/// Levenshtein's.
std::size_t editDistance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0U);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t column = 1; column < row.size(); ++column) {
            const std::size_t replaced = diagonal + (letter == to[column - 1] ? 0U : 1U);
            diagonal = std::exchange(row[column], std::min({replaced, row[column] + 1, row[column - 1] + 1}));
        }
    }
    return row.back();
}

} // namespace

std::string suggestion(std::string_view word, std::span<const std::string_view> known) {
    const std::string typed = lowerCase(word);
    // A name that only lacks its unit is as near as one wrong letter.
    const auto distance = [&typed](std::string_view name) {
        return name.starts_with(typed + '_') ? 1 : editDistance(typed, name);
    };
    const std::string_view nearest = std::ranges::min(known, {}, distance);
    if (2 * distance(nearest) <= std::max(nearest.size(), typed.size())) {
        return "did you mean " + std::string(nearest) + "?";
    }
    std::string list;
    for (const std::string_view name : known) {
        list += (list.empty() ? "use one of " : ", ") + std::string(name);
    }
    return list;
}

bool isNearMiss(std::string_view word, std::string_view name) {
    constexpr std::size_t lettersPerSlip = 6;
    return name.starts_with(std::string(word) + '_') ||
           editDistance(word, name) <= std::min<std::size_t>(name.size() / lettersPerSlip, 2);
}

} // namespace chatter
