// Numbers in Fortran's fixed-width fields, which may touch.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace chatter {

/// Also 1.5D+03, 1.5-103, NaN and infinity. A field of asterisks, Fortran's overflow, is NaN.
std::optional<double> fortranNumber(std::string_view field);

/// Cuts the line by these widths. False unless it ends with a field and each holds a number.
bool numbersByWidth(std::string_view line, std::span<const std::size_t> widths, std::vector<double>& numbers);

/// By width or, as some writers keep to none, between blanks.
bool numbersInRecord(std::string_view line, std::span<const std::size_t> widths,
                     std::vector<double>& numbers);

/// Without the blanks at its end.
std::string_view withoutTrailingBlanks(std::string_view line);

/// The line of "-1" that opens and closes a dataset.
bool isUffDelimiter(std::string_view line);

} // namespace chatter
