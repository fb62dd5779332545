// A narrow peak of a spectrum, and how its frequency meets a row of others.
#pragma once

#include <algorithm>
#include <cmath>

namespace chatter::tones {

struct Line {
    double hz = 0.0;
    double errorHz = 0.0;      ///< standard deviation of `hz`
    double power = 0.0;        ///< over its three bins
    double floor = 0.0;        ///< the noise around it, over three bins
    double prominenceDb = 0.0; ///< its peak over that noise
};

/// How a frequency meets the nearest of a row of others.
struct Match {
    double miss = 0.0;   ///< in standard deviations
    double chance = 1.0; ///< that a frequency at random would meet one

    [[nodiscard]] bool meets() const { return miss <= 3.0; }
    /// From 0 to 1: it meets one, and not by chance.
    [[nodiscard]] double evidence() const {
        return miss > 6.0 ? 0.0 : (1.0 - chance) * std::exp(-miss * miss / 8.0);
    }
};

/// Against the multiples of `spacingHz`.
inline Match matchComb(double hz, double errorHz, double spacingHz, double spacingErrorHz) {
    const double order = std::max(1.0, static_cast<double>(std::lrint(hz / spacingHz)));
    const double deviation = std::sqrt(errorHz * errorHz + order * order * spacingErrorHz * spacingErrorHz);
    constexpr double widthInDeviations = 5.0;
    return {std::abs(hz - order * spacingHz) / deviation,
            std::min(1.0, widthInDeviations * deviation / spacingHz)};
}

} // namespace chatter::tones
