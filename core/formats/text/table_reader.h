// Streams the rows of a table whose layout is known.
#pragma once

#include "core/formats/reader.h"
#include "core/formats/text/layout.h"

namespace chatter {

/// `warnings` are those so far, and `groups` are for Reader::groups(). Throws Error, or RateNeeded.
std::unique_ptr<Reader> readTable(const TableSource& source, Layout layout, const ReadOptions& options,
                                  std::vector<std::string> warnings, std::vector<ChannelGroup> groups);

/// Sets the group's rate, if the table gives one, and counts its rows up to any damage.
void measureTable(const TableSource& source, const Layout& layout, ChannelGroup& group);

} // namespace chatter
