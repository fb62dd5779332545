// The Nyquist test on the eigenvalue loci of the multi-frequency loop.
#pragma once

#include "core/stability/chip/averaged_loop.h"
#include "core/stability/chip/determinant_search.h"

namespace chatter::chip {

/// At one speed. With no `harmonics` it adds them until the ends of the stable bands settle.
class HarmonicSearch {
public:
    HarmonicSearch(const AveragedLoop& mean, std::optional<int> harmonics);

    /// For rising depths, each starting from the harmonics that the last needed.
    Crossings crossings(double depth, const std::stop_token& stop);

    /// For a loop that is not proportional to the depth. `search` needs no loopAt.
    Crossings crossingsOverDepths(DepthSearch search, const std::stop_token& stop);

    /// In true frequencies; none if the loop is past its limits.
    [[nodiscard]] std::vector<std::vector<NyquistPlot::Sample>> loci(double depth) const;

private:
    Crossings crossingsWith(int harmonics, double depth, const std::stop_token& stop);
    Crossings settle(double depth, const std::stop_token& stop);

    const AveragedLoop& mean_;
    bool chooses_;
    int harmonics_;
    Crossings known_;              ///< of the last depth
    bool crowded_ = false;         ///< the loci have become too many to follow
    std::optional<double> likely_; ///< the limit that fewer harmonics gave
};

} // namespace chatter::chip
