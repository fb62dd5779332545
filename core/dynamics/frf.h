// A measured frequency response of one direction.
#pragma once

#include "core/dynamics/mode.h"

#include <complex>
#include <memory>
#include <string>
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

/// Stands in place of the modes of one body in one direction.
struct MeasuredResponse {
    Direction direction = Direction::X;
    std::string file;               ///< absolute; empty until the setup is saved
    std::shared_ptr<const Frf> frf; ///< never null, and with no added decay
    Body body = Body::Tool;

    [[nodiscard]] TapPlace place() const { return {direction, body}; }
    bool operator==(const MeasuredResponse& other) const {
        return place() == other.place() && file == other.file && *frf == *other.frf;
    }
};

} // namespace chatter
