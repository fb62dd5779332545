// The table of raw samples: chunks of one channel, in order of time.
#pragma once

#include "core/session/database.h"
#include "core/session/session.h"

namespace chatter {

/// Small enough that a deep zoom reads little more than it shows.
inline constexpr std::int64_t longestChunk = 16'384;
/// Nearly a year at the highest rate, and far from overflow.
inline constexpr std::int64_t mostFrames = std::int64_t{1} << 48;

void storeChunk(const Database& database, std::size_t channel, std::int64_t first,
                std::span<const double> values);

/// Fills `values` from frame `first` on, with NaN where there are none.
void loadSamples(const Database& database, std::size_t channel, std::int64_t first, std::span<double> values);

/// The part within `range` of the first chunk that reaches into it.
std::optional<FrameRange> firstChunk(const Database& database, FrameRange range);

/// The index after the last frame.
std::int64_t storedFrames(const Database& database);
/// The same of a file that is cut short, found by reading all of it.
std::int64_t wholeFrames(const Database& database);

} // namespace chatter
