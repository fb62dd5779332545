// A measured frequency response of one direction.
#pragma once

#include <complex>
#include <vector>

namespace chatter {

struct Frf {
    std::vector<double> frequenciesHz;            ///< rising, and above 0
    std::vector<std::complex<double>> receptance; ///< m/N, with a negative imaginary part at a resonance
    std::vector<double> coherence;                ///< empty unless several hits were averaged
    /// The band in which it can be trusted.
    double lowHz = 0.0;
    double highHz = 0.0;
    /// 1/s, which an exponential window added to every mode. A fit takes it out.
    double addedDecay = 0.0;

    bool operator==(const Frf&) const = default;
};

} // namespace chatter
