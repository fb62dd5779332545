// Follows the power that does not repeat, band by band. Chaotic chatter leaves no line that can be tracked,
// but it stays in the band of its mode.
#pragma once

#include "core/detect/auto/scene.h"

namespace chatter::tones {

class BandHistory {
public:
    /// Growth is counted from the last call with `entering`, which is while the tool enters.
    void add(const Scene& scene, bool entering);

    void describe(const PlacedLine& tone, FeatureValues& values) const;

private:
    /// Levels in dB, of a step of the scale together with the one to either side.
    struct Band {
        double smooth = 0.0;
        double lowest = 0.0;
        double lowestOverForced = 0.0;
        double lastingShare = 0.0;
        double flicker = 0.0; ///< the mean move within half a window
        std::array<double, hopsPerWindow / 2> past{};
    };

    void divide(std::size_t bins);
    [[nodiscard]] double densityDb(std::size_t band) const;

    std::vector<std::size_t> edges_; ///< the first bin of each step, and the end
    std::vector<double> steps_;      ///< the power of each
    std::vector<Band> bands_;
    std::size_t hops_ = 0;  ///< since the entry
    double forcedDb_ = 0.0; ///< smoothed
};

} // namespace chatter::tones
