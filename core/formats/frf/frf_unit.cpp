#include "core/formats/frf/frf_unit.h"

#include "core/base/gravity.h"
#include "core/base/text.h"
#include "core/base/units.h"

#include <array>
#include <string>

namespace chatter {
namespace {

using Named = std::pair<std::string_view, double>;

constexpr std::array<Named, 7> lengths{{{"m", 1.0},
                                        {"mm", millimetre},
                                        {"um", 1e-6},
                                        {"micron", 1e-6},
                                        {"nm", 1e-9},
                                        {"in", inch},
                                        {"mil", 1e-3 * inch}}};
constexpr std::array<Named, 5> forces{
    {{"n", 1.0}, {"kn", 1e3}, {"lbf", poundForce}, {"lb", poundForce}, {"kgf", standardGravity}}};

/// In lower case and ASCII, without brackets, blanks and signs of multiplication.
std::string plain(std::string_view text) {
    std::string result = lowerCase(text);
    std::erase_if(result,
                  [](char letter) { return std::string_view("()[] ^*").find(letter) != std::string::npos; });
    for (const auto& [from, to] : {std::pair<std::string_view, std::string_view>{"²", "2"},
                                   {"\xEF\xBF\xBD", "2"}, // a "²" that an earlier program could not decode
                                   {"µ", "u"},
                                   {"μ", "u"},
                                   {"·", ""},
                                   {"sec", "s"},
                                   {"/s/s", "/s2"},
                                   {"s-2", "/s2"}}) {
        if (const std::size_t place = result.find(from); place != std::string::npos) {
            result.replace(place, from.size(), to);
        }
    }
    return result;
}

} // namespace

std::optional<FrfUnit> motionUnit(std::string_view text) {
    const std::string unit = plain(text);
    if (unit == "g") {
        return FrfUnit{2, standardGravity};
    }
    for (const auto& [length, metres] : lengths) {
        for (const auto& [time, derivative] : {std::pair{"", 0}, {"/s", 1}, {"/s2", 2}}) {
            if (unit == std::string(length) + time) {
                return FrfUnit{derivative, metres};
            }
        }
    }
    return std::nullopt;
}

std::optional<FrfUnit> frfUnit(std::string_view text) {
    const std::string whole = plain(text);
    const std::string_view unit = whole;
    if (unit == "1/kg") {
        return FrfUnit{2};
    }
    for (const auto& [name, newtons] : forces) {
        const std::string force(name);
        const bool inverse = unit.starts_with(force + '/');
        std::optional<FrfUnit> motion;
        if (unit.ends_with('/' + force)) {
            motion = motionUnit(unit.substr(0, unit.size() - force.size() - 1));
        }
        if (!motion && (inverse || unit.starts_with("1/" + force))) {
            motion = motionUnit(unit.substr(force.size() + (inverse ? 1 : 2)));
            if (motion) {
                motion->inverse = inverse;
            }
        }
        if (motion) {
            motion->factor /= newtons;
            return motion;
        }
    }
    return std::nullopt;
}

} // namespace chatter
