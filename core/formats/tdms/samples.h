// Streams the raw values of some channels of a TDMS file.
#pragma once

#include "core/formats/columns/column_reader.h"
#include "core/formats/tdms/segments.h"

namespace chatter::tdms {

/// A column for each of these places in Segments::objects(). Time stamps are in seconds from the first's.
std::vector<ColumnSource> rawColumns(const std::shared_ptr<BinaryFile>& file,
                                     std::span<const std::size_t> objects);

} // namespace chatter::tdms
