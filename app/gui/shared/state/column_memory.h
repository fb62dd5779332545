// What the user has said of a table's columns, kept for every file with the same heading. For any thread.
#pragma once

#include "core/formats/reader.h"

namespace chatter {

struct ColumnChoice {
    ColumnPlan columns;
    std::optional<double> rateHz;
    std::string sheet; ///< the one that was chosen, of several with this heading

    bool operator==(const ColumnChoice&) const = default;
};

/// `heading` is that of a TablePreview. Nothing too if the entry is damaged, or of a later format.
std::optional<ColumnChoice> recallColumns(const std::string& heading);
void rememberColumns(const std::string& heading, const ColumnChoice& choice);
void forgetColumns(const std::string& heading);

/// With what is remembered for this file, where `options` leaves it open. Reads the file's first rows.
ReadOptions withRememberedColumns(const std::filesystem::path& file, ReadOptions options);

} // namespace chatter
