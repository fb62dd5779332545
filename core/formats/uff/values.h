// Streams the values of one dataset 58 or 58b.
#pragma once

#include "core/formats/uff/cursor.h"
#include "core/formats/uff/dataset.h"

#include <bit>
#include <span>
#include <vector>

namespace chatter {

struct UffBinaryLayout {
    std::endian order = std::endian::little;
    std::size_t xBytes = 0; ///< 0 with even spacing
};

/// A dataset as it was found in a file.
struct UffDataset {
    UffHeader header;              ///< its count is that of the values which are there whole
    std::optional<UffUnits> units; ///< of the last dataset 164 before it
    std::optional<UffBinaryLayout> binary;
    UffCursor start; ///< of the values
};

/// The numbers in lines of text, up to the end of their dataset.
class UffTextNumbers {
public:
    explicit UffTextNumbers(const UffHeader& header);

    /// Those of the next line; none at the end. Throws Error for damage.
    std::span<const double> nextLine(UffCursor& cursor);
    /// Whether the dataset ended with its delimiter, not with the file.
    [[nodiscard]] bool closed() const { return closed_; }

private:
    void keepWholeFields(std::string_view line);

    std::span<const std::size_t> widths_;
    std::vector<double> numbers_;
    std::size_t perLine_ = 0;
    bool lastWasShort_ = false;
    bool keepsToWidths_ = true;
    bool closed_ = false;
};

class UffValues {
public:
    /// The dataset and its file must outlive this.
    explicit UffValues(const UffDataset& dataset);

    /// Call at most `header.count` times. Throws Error if the file has changed since it was opened.
    UffValue next();

    /// "FILE, PLACE: TEXT" for the last value.
    [[nodiscard]] std::string at(std::string_view text) const { return cursor_.at(text); }

private:
    double nextNumber(std::size_t bytes);

    const UffDataset* dataset_;
    UffCursor cursor_;
    UffTextNumbers text_;
    std::span<const double> waiting_;
    std::int64_t index_ = 0;
};

} // namespace chatter
