// Reads the numbers that fill most recordings faster than std::from_chars, and with the same result.
#pragma once

#include <array>
#include <charconv>
#include <cstdint>

namespace chatter {

/// As std::from_chars. A whole number and a power of ten that are both exact in a double give a correctly
/// rounded product or quotient (Clinger, 1990); any other number is left to the library.
inline std::from_chars_result readNumber(const char* const start, const char* const end, double& value) {
    constexpr std::ptrdiff_t exactDigits = 15;
    constexpr std::ptrdiff_t exactPower = 22;
    static constexpr std::array<double, exactPower + 1> powers{1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                               1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                               1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const char* position = start;
    const auto skip = [&](char letter) {
        const bool found = position != end && *position == letter;
        position += found ? 1 : 0;
        return found;
    };
    const auto takeDigits = [&](std::uint64_t& number) {
        const char* const first = position;
        for (; position != end && *position >= '0' && *position <= '9'; ++position) {
            number = 10 * number + static_cast<std::uint64_t>(*position - '0');
        }
        return position - first;
    };
    // A factor, as a branch on the sign of a vibration is mispredicted half the time.
    const double sign = 1 - 2 * static_cast<int>(skip('-'));
    std::uint64_t whole = 0;
    std::ptrdiff_t digits = takeDigits(whole);
    std::ptrdiff_t power = skip('.') ? -takeDigits(whole) : 0;
    digits -= power;
    bool isShort = digits > 0 && digits <= exactDigits;
    if (isShort && (skip('e') || skip('E'))) {
        const bool down = !skip('+') && skip('-');
        std::uint64_t exponent = 0;
        const std::ptrdiff_t length = takeDigits(exponent);
        isShort = length > 0 && length <= 3;
        power += (down ? -1 : 1) * static_cast<std::ptrdiff_t>(isShort ? exponent : 0);
    }
    if (!isShort || power < -exactPower || power > exactPower) {
        return std::from_chars(start, end, value);
    }
    const auto number = static_cast<double>(static_cast<std::int64_t>(whole));
    value = sign * (power < 0 ? number / powers[static_cast<std::size_t>(-power)]
                              : number * powers[static_cast<std::size_t>(power)]);
    return {position, std::errc{}};
}

} // namespace chatter
