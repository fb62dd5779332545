// Reads a Nyquist plot: which part of which locus decides, how often −1 is encircled, and what that means.
#pragma once

#include "core/base/interval.h"
#include "core/stability/point.h"

namespace chatter {

struct NyquistReading {
    std::size_t locus = 0; ///< the deciding one
    Interval decidingHz;   ///< its lap that decides
    /// Where that lap crosses the negative axis: for chatter the crossing that began it, else the nearest to
    /// −1.
    std::optional<NyquistPlot::Sample> crossing;
    std::vector<NyquistPlot::Sample> beyond; ///< all crossings to the left of −1
    int encirclements = 0; ///< clockwise, with those of the mirror image: the number of unstable roots
    Message sentence;
};

/// In Hz.
double frequencyOf(const NyquistPlot::Sample& sample);

/// By the crossings of the negative axis beyond −1. Not for a contour with detours.
int encirclementsOf(const NyquistPlot& plot);

/// The plot has a locus. If `result` is undecided, the loci alone speak.
NyquistReading readNyquist(const NyquistPlot& plot, const PointResult& result);

} // namespace chatter
