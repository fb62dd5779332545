#include "core/formats/columns/binary_file.h"

#include "core/base/error.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

namespace chatter {
namespace {

/// Small fields come in runs, and interleaved channels ask for nearly the same bytes in turn.
constexpr std::size_t readAheadBytes = 4096;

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

std::string_view BinaryFile::bytes(std::uint64_t offset, std::size_t count) {
    const bool inFile = offset <= size() && count <= size() - offset;
    if (inFile && (offset < heldFrom_ || offset + count > heldFrom_ + held_.size())) {
        file_.seek(offset);
        held_ = file_.read(count + readAheadBytes);
        heldFrom_ = offset;
    }
    if (!inFile || offset + count > heldFrom_ + held_.size()) {
        throw Error(at(offset, "the file is cut short here"));
    }
    return std::string_view(held_).substr(offset - heldFrom_, count);
}

std::string BinaryFile::at(std::uint64_t offset, std::string_view text) const {
    return fmt::format("{}, byte {}: {}", name_, offset, text);
}

} // namespace chatter
