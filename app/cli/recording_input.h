// Reading a recording from the command line: its options, progress and warnings.
#pragma once

#include "app/cli/command.h"
#include "app/cli/json.h"
#include "core/formats/reader.h"

#include <functional>

namespace chatter {

/// --rate
Option rateOption();
/// --group
Option groupOption();
/// --columns
Option columnsOption();
ReadOptions readOptions(const Arguments& arguments);

/// The channels' names and units.
Json channelsJson(const StreamInfo& stream);

/// Hands every block to `use`, showing progress under `title`. Prints the warnings, and returns them.
std::vector<std::string> readToEnd(Reader& reader, const std::string& title,
                                   const std::function<void(const Block&)>& use);

} // namespace chatter
