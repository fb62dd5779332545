#include "core/coefficients/axes.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/dynamics/mode.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {

std::string ForceAxes::text(std::size_t count) const {
    std::string words;
    for (std::size_t axis = 0; axis < count; ++axis) {
        words += fmt::format("{}{}{}", axis > 0 ? "," : "", sign.at(axis) < 0.0 ? "-" : "",
                             directionNames.at(source.at(axis)));
    }
    return words;
}

ForceAxes parseForceAxes(std::string_view text) {
    const std::string lower = lowerCase(text);
    const std::vector<std::string_view> words = split(lower, ',');
    const auto refusal = [&] {
        return UsageError(fmt::format("the axes \"{}\" are not understood; name a different measured axis "
                                      "for each of x, y and z, as in y,-x,z",
                                      text));
    };
    if (words.size() < 2 || words.size() > 3) {
        throw refusal();
    }
    ForceAxes axes;
    for (std::size_t axis = 0; axis < words.size(); ++axis) {
        const std::string_view word = trimmed(words[axis]);
        const std::optional<Direction> named =
            directionNamed(word.substr(std::min(word.find_first_not_of("+-f"), word.size())));
        if (!named || std::count(axes.source.begin(), axes.source.begin() + axis, indexOf(*named)) > 0) {
            throw refusal();
        }
        axes.source.at(axis) = indexOf(*named);
        axes.sign.at(axis) = word.starts_with('-') ? -1.0 : 1.0;
    }
    axes.source[2] = 3 - axes.source[0] - axes.source[1];
    return axes;
}

std::vector<ForceAxes> allForceAxes(std::size_t shuffled, std::size_t measured) {
    std::vector<ForceAxes> all;
    ForceAxes axes;
    for (bool more = true; more;
         more = std::next_permutation(axes.source.begin(), axes.source.begin() + shuffled)) {
        for (unsigned signs = 0; signs < 1U << measured; ++signs) {
            for (unsigned axis = 0; axis < 3; ++axis) {
                axes.sign.at(axis) = (signs >> axis & 1U) != 0 ? -1.0 : 1.0;
            }
            all.push_back(axes);
        }
    }
    return all;
}

} // namespace chatter
