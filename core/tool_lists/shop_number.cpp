#include "core/tool_lists/shop_number.h"

#include "core/base/text.h"
#include "core/base/units.h"

#include <algorithm>
#include <array>
#include <string>

namespace chatter {
namespace {

std::optional<double> digitsOnly(std::string_view text) {
    text = trimmed(text);
    return text.find_first_not_of("0123456789") == std::string_view::npos ? parseNumber(text) : std::nullopt;
}

/// Word processors and catalogues have single characters for fractions.
std::string withPlainFractions(std::string text) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 9> signs{{{"¼", " 1/4"},
                                                                                  {"½", " 1/2"},
                                                                                  {"¾", " 3/4"},
                                                                                  {"⅛", " 1/8"},
                                                                                  {"⅜", " 3/8"},
                                                                                  {"⅝", " 5/8"},
                                                                                  {"⅞", " 7/8"},
                                                                                  {"⁄", "/"},
                                                                                  {"\u00A0", " "}}};
    for (const auto& [sign, plain] : signs) {
        if (const std::size_t place = text.find(sign); place != std::string::npos) {
            text.replace(place, sign.size(), plain);
        }
    }
    return text;
}

} // namespace

std::optional<double> parseShopNumber(std::string_view text) {
    const std::string plain = withPlainFractions(std::string(text));
    const std::size_t slash = plain.find('/');
    if (slash == std::string::npos) {
        return parseNumber(plain);
    }
    const std::string_view before = trimmed(std::string_view(plain).substr(0, slash));
    const std::size_t gap = before.find_last_of(" -");
    const bool mixed = gap != std::string_view::npos;
    const std::optional<double> above = digitsOnly(mixed ? before.substr(gap + 1) : before);
    const std::optional<double> below = digitsOnly(std::string_view(plain).substr(slash + 1));
    if (!above || !(below > 0.0)) {
        return std::nullopt;
    }
    if (!mixed) {
        return *above / *below;
    }
    std::string_view wholeText = trimmed(before.substr(0, gap));
    wholeText.remove_suffix(wholeText.ends_with('-') ? 1 : 0);
    const std::optional<double> whole = digitsOnly(wholeText);
    return whole && *above < *below ? std::optional(*whole + *above / *below) : std::nullopt;
}

std::optional<double> lengthUnitNamed(std::string_view name) {
    constexpr std::array<std::pair<std::string_view, double>, 21> units{{{"mm", millimetre},
                                                                         {"millimeter", millimetre},
                                                                         {"millimeters", millimetre},
                                                                         {"millimetre", millimetre},
                                                                         {"millimetres", millimetre},
                                                                         {"metric", millimetre},
                                                                         {"in", inch},
                                                                         {"inch", inch},
                                                                         {"inches", inch},
                                                                         {"imperial", inch},
                                                                         {"\"", inch},
                                                                         {"''", inch},
                                                                         {"″", inch},
                                                                         {"”", inch},
                                                                         {"“", inch},
                                                                         {"thou", inch / 1000.0},
                                                                         {"cm", 10.0 * millimetre},
                                                                         {"m", 1.0},
                                                                         {"um", micrometre},
                                                                         {"µm", micrometre},
                                                                         {"μm", micrometre}}};
    std::string word = lowerCase(trimmed(name));
    if (word.ends_with('.')) {
        word.pop_back();
    }
    const auto* const found =
        std::ranges::find_if(units, [&](const auto& unit) { return unit.first == word; });
    return found == units.end() ? std::nullopt : std::optional(found->second);
}

} // namespace chatter
