// The header of an array that NumPy has saved: its type, shape and order.
#pragma once

#include "core/base/binary_numbers.h"

#include <optional>
#include <string>
#include <vector>

namespace chatter {

/// The whole item of a plain array, or one field of a structured one.
struct NpyField {
    std::string name;
    char kind = 'f'; ///< NumPy's letter: f, i, u, U, S, O and others
    std::optional<NumberType> number;
    bool bigEndian = false;
    std::uint64_t offset = 0;
    std::uint64_t bytes = 0;
};

struct NpyHeader {
    std::vector<NpyField> fields;
    std::uint64_t itemBytes = 0;
    /// The axes longer than 1, the one that runs fastest in the file first.
    std::vector<std::uint64_t> longAxes;
    std::uint64_t items = 1;
};

/// From the Python dictionary that follows the magic and the length. Nothing if it is not valid.
std::optional<NpyHeader> parseNpyHeader(std::string_view text);

} // namespace chatter
