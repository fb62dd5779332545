// Times of day, as loggers, phones and terminals write them.
#pragma once

#include <optional>
#include <string_view>

namespace chatter {

/// Seconds since midnight of "14:03:07.25", "14:03:07:250" or "14.03.07.250", with any date before it and any
/// zone after it.
std::optional<double> clockIn(std::string_view cell);

/// Takes from the line the stamp that a terminal puts before it: "14:03:07.250 -> " or "[14:03:07.250] ".
std::optional<std::string_view> takeLineStamp(std::string_view& line);

} // namespace chatter
