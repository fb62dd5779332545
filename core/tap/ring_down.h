// One strike made ready for the fit: without the shop's steady tones, and from where the tool rings freely.
#pragma once

#include "core/tap/strikes.h"

#include <cstddef>
#include <span>
#include <vector>

namespace chatter::tap {

struct SteadyTone {
    double frequencyHz = 0.0;
    double amplitude = 0.0;
};

struct RingDown {
    double rateHz = 0.0;
    std::vector<double> samples;
    std::vector<SteadyTone> tones; ///< that were taken out
    std::size_t blow = 0;          ///< the last one that the finder heard
    std::size_t start = 0;         ///< of the free ring
    /// The stretch that tells of the noise: before the strike or, if there is too little of that, at the end.
    std::size_t quietBegin = 0;
    std::size_t quietEnd = 0;
    bool clipped = false;
    bool bounced = false;
    double clarity = 0.0; ///< the power of the ring's first 4 ms over that of the quiet
    double fading = 0.0;  ///< the same, over that of the record's end

    [[nodiscard]] std::span<const double> quiet() const {
        return std::span(samples).subspan(quietBegin, quietEnd - quietBegin);
    }
    [[nodiscard]] std::span<const double> ring() const { return std::span(samples).subspan(start); }
};

/// How long a hard striker stays in touch after the blow is half heard, in s.
inline constexpr double contactSeconds = 0.0008;

[[nodiscard]] RingDown ringDownOf(const Strike& strike);

} // namespace chatter::tap
