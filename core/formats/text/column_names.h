// Finds the rows of names and units in the header of a table.
#pragma once

#include "core/formats/text/heading.h"
#include "core/formats/text/table_sample.h"

namespace chatter {

/// A heading for each column at least; empty where the file gives none.
std::vector<Heading> findHeadings(const TableSample& table, const LineReader& lines,
                                  std::vector<std::string>& warnings);

} // namespace chatter
