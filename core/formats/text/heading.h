// What the words above a table mean: names, units, time columns and a stated sample rate.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace chatter {

struct Heading {
    std::string name;
    std::string unit;
};

/// Whether the word is one of a list such as "s|sec|second".
bool isAmong(std::string_view word, std::string_view list);

/// "Fx [N]" and "Fx (N)" are Fx in N; "time_ms" and "t/ms" are in ms.
Heading parseHeading(std::string_view cell);

/// A cell of a units row, without its brackets.
std::string parseUnit(std::string_view cell);
bool looksLikeUnit(std::string_view cell);

/// The seconds in one of this unit, if it is one of time.
std::optional<double> secondsPer(std::string_view unit);

/// The hertz in one of this unit, if it is one of frequency or of turning speed.
std::optional<double> hertzPer(std::string_view unit);

/// Whether the name is a word for time, in one of the languages of machine shops.
bool namesTime(std::string_view name);
/// As in "t2", "time_x" and "Time - Plot 0".
bool startsWithTime(std::string_view name);
/// Whether the name is one for a row counter.
bool namesIndex(std::string_view name);

/// The rate in a line such as "Sampling rate [Hz]:,10000" or "# fs = 25.6 kHz".
std::optional<double> statedRateIn(std::string_view line);
/// The rate that a line such as "Sample Interval,4e-5" or "dt = 0,5 ms" implies.
std::optional<double> rateOfStatedInterval(std::string_view line);

} // namespace chatter
