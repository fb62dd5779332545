#include "core/base/binary_numbers.h"

#include <algorithm>
#include <array>
#include <bit>

namespace chatter {
namespace {

template <typename Number>
void decodeAs(std::string_view bytes, bool bigEndian, std::size_t stride, std::span<double> values) {
    const bool reversed = bigEndian != (std::endian::native == std::endian::big);
    for (std::size_t index = 0; index < values.size(); ++index) {
        std::array<char, sizeof(Number)> raw{};
        std::copy_n(bytes.data() + index * stride, raw.size(), raw.begin());
        if (reversed) {
            std::ranges::reverse(raw);
        }
        values[index] = static_cast<double>(std::bit_cast<Number>(raw));
    }
}

} // namespace

std::size_t sizeOf(NumberType type) {
    constexpr std::array<std::size_t, 10> sizes{1, 2, 4, 8, 1, 2, 4, 8, 4, 8};
    return sizes.at(static_cast<std::size_t>(type));
}

std::uint64_t unsignedIn(std::string_view bytes, bool bigEndian) {
    std::uint64_t value = 0;
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        value = value << 8U | static_cast<unsigned char>(bytes[bigEndian ? index : bytes.size() - 1 - index]);
    }
    return value;
}

void decodeNumbers(std::string_view bytes, NumberType type, bool bigEndian, std::size_t stride,
                   std::span<double> values) {
    constexpr std::array decoders{decodeAs<std::int8_t>,   decodeAs<std::int16_t>,  decodeAs<std::int32_t>,
                                  decodeAs<std::int64_t>,  decodeAs<std::uint8_t>,  decodeAs<std::uint16_t>,
                                  decodeAs<std::uint32_t>, decodeAs<std::uint64_t>, decodeAs<float>,
                                  decodeAs<double>};
    decoders.at(static_cast<std::size_t>(type))(bytes, bigEndian, stride, values);
}

} // namespace chatter
