// The Nyquist test on the eigenvalue loci of the multi-frequency loop.
#pragma once

#include "core/stability/chip/averaged_loop.h"

namespace chatter::chip {

/// At one speed. With no `harmonics` it adds them until the ends of the stable bands settle.
class HarmonicSearch {
public:
    HarmonicSearch(const AveragedLoop& mean, std::optional<int> harmonics);

    /// For rising depths, each starting from the harmonics that the last needed.
    Crossings crossings(double depth, const std::stop_token& stop);

    /// The largest loci; none if the loop is past its limits.
    [[nodiscard]] std::vector<std::vector<NyquistPlot::Sample>> loci(double depth) const;

private:
    const AveragedLoop& m_mean;
    bool m_chooses;
    int m_harmonics;
};

} // namespace chatter::chip
