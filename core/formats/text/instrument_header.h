// What the headers of some programs and instruments say about the rows below them.
#pragma once

#include "core/formats/text/table_sample.h"

namespace chatter {

/// The sample rate that the header states. Takes out of the header what could pass for names of columns but
/// is none. Throws Error if the header says that the rows are no samples over time.
std::optional<double> takeSettings(TableSample& table, const LineReader& lines);

/// A capture of a serial port may start in the middle of a line. Takes out such a first row, with a warning.
void dropHalfLine(TableSample& table, const LineReader& lines, std::vector<std::string>& warnings);

} // namespace chatter
