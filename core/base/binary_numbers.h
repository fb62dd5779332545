// Numbers as files and devices spell them in bytes.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace chatter {

enum class NumberType { Int8, Int16, Int32, Int64, UInt8, UInt16, UInt32, UInt64, Float, Double };

std::size_t sizeOf(NumberType type);
/// Of up to eight bytes.
std::uint64_t unsignedIn(std::string_view bytes, bool bigEndian);
/// Fills `values` from numbers that start `stride` bytes apart.
void decodeNumbers(std::string_view bytes, NumberType type, bool bigEndian, std::size_t stride,
                   std::span<double> values);

} // namespace chatter
