// The eleven lines of text that head a dataset 58, and the layout of its values.
#pragma once

#include "core/formats/uff/cursor.h"
#include "core/formats/uff/dataset.h"

#include <span>

namespace chatter {

inline constexpr int uffHeaderLines = 11;

/// Nothing if the file ends within it. Throws Error for damage.
std::optional<UffHeader> readUffHeader(UffCursor& cursor);

/// Text too long for its field is cut.
std::string uffHeaderText(const UffHeader& header);

/// Of the fields in a full line of values.
std::span<const std::size_t> uffFieldWidths(const UffHeader& header);

/// The x of an uneven value, its real part, and its imaginary part.
constexpr std::size_t uffNumbersPerValue(const UffHeader& header) {
    return (header.even ? 1U : 2U) + (header.complex ? 1U : 0U);
}

} // namespace chatter
