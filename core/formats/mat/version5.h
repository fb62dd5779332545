// The codes of version 5 MAT files, from MathWorks' "MAT-File Format".
#pragma once

#include "core/formats/arrays/variable.h"

#include <cstdint>

namespace chatter::mat {

inline constexpr std::size_t headerBytes = 128;
inline constexpr std::size_t tagBytes = 8;

enum ElementType : std::uint32_t {
    Int8Element = 1,
    Int32Element = 5,
    UInt32Element = 6,
    DoubleElement = 9,
    MatrixElement = 14,
    CompressedElement = 15,
    Utf8Element = 16
};

enum ArrayClass : std::uint32_t {
    CellClass = 1,
    StructClass = 2,
    ObjectClass = 3,
    CharClass = 4,
    DoubleClass = 6,
    UInt64Class = 15,
    OpaqueClass = 17
};

/// Elements start at multiples of eight bytes.
constexpr std::uint64_t padded(std::uint64_t bytes) {
    return (bytes + 7) / 8 * 8;
}

inline constexpr std::string_view notPlainArray =
    "it is a table, timetable or other object; save its values as a plain matrix";

/// Versions 5 to 7, compressed or not. Throws Error on damage.
Catalogue listVersion5(const std::filesystem::path& path);

} // namespace chatter::mat
