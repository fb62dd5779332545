// Tells which datasets of a universal file are records over time, and their names, rates and groups.
#pragma once

#include "core/formats/groups.h"
#include "core/formats/text/time_axis.h"
#include "core/formats/uff/uff_file.h"

namespace chatter {

struct UffTimeRecord {
    const UffDataset* dataset = nullptr;
    ListedChannel listed;
    double factor = 1.0;          ///< to the channel's unit
    std::optional<TimePace> pace; ///< if each value has its own time
};

/// Other functions are left out with a warning. Throws Error if there are only such.
std::vector<UffTimeRecord> findTimeRecords(const std::filesystem::path& path, const UffFile& file,
                                           const ReadOptions& options, std::vector<std::string>& warnings);

} // namespace chatter
