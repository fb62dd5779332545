// Makes a Reader of channels that a file gives one by one.
#pragma once

#include "core/formats/groups.h"

#include <functional>

namespace chatter {

/// Fills the span with the column's next values. Throws Error on damage.
using ColumnSource = std::function<void(std::span<double>)>;

/// `sampleNumbers` rises from 0, with a jump where samples are lost; it is empty if none can be.
std::unique_ptr<Reader> readColumns(const std::filesystem::path& path, ChosenGroup chosen,
                                    std::vector<ColumnSource> columns, ColumnSource sampleNumbers,
                                    std::vector<std::string> warnings);

/// Columns that come from one place: `more` appends further values to the queue of each, and is called
/// whenever one runs short. All the columns must be read in step, or the queues grow.
std::vector<ColumnSource> sharedColumns(std::size_t count,
                                        std::function<void(std::span<std::vector<double>>)> more);

} // namespace chatter
