// Measures of one channel of a hit, shared by the finding, the judging and the averaging.
#pragma once

#include <span>

namespace chatter {

/// What a channel does between hits.
struct Rest {
    double offset = 0.0;
    double noise = 0.0; ///< RMS
};

/// By medians, which a pulse does not move. Missing values are left out.
Rest restOf(std::span<const double> samples);

/// Index of the largest magnitude.
std::size_t peakIndex(std::span<const double> samples);

/// The samples from `begin` up to `end` hold the hammer's contact and the ringing of the input's filter.
struct Contact {
    std::size_t begin = 0;
    std::size_t peak = 0;
    std::size_t end = 0;
};

/// Of a positive pulse without offset.
Contact contactOf(std::span<const double> force);

/// The last of this many equal parts, and at least one sample.
std::span<const double> lastPart(std::span<const double> samples, std::size_t parts);

double meanOf(std::span<const double> samples);
double deviationOf(std::span<const double> samples);

} // namespace chatter
