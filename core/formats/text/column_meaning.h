// Tells time columns and counters from signals, by their heading and their first values.
#pragma once

#include "core/formats/text/heading.h"

#include <span>

namespace chatter {

/// From the least to the most fit to be the time axis.
enum class Meaning { Signal, Counter, Clock, TimeByShape, TimeByName };

/// Of a column of numbers. Only one that leads the signals is known by its shape alone.
Meaning meaningOf(const Heading& heading, std::span<const double> values, bool isLeading);

/// These take NaN for a row without a time.
/// The usual rise from one row to the next that differs from it; 0 if there is none.
double usualRise(std::span<const double> times);

/// Whether the second column repeats the times of the first, but for converters that take turns.
bool repeatsTimes(std::span<const double> times, std::span<const double> other);

} // namespace chatter
