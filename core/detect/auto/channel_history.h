// What one channel has heard before now, and the features of a tone that follow from it.
#pragma once

#include "core/detect/auto/band_history.h"

namespace chatter::tones {

class ChannelHistory {
public:
    /// Call it once a window, before describe(). `cutting` is whether the window before was in a cut.
    void add(const Scene& scene, bool cutting);

    void describe(const PlacedLine& tone, const Scene& scene, FeatureValues& values) const;

    [[nodiscard]] bool empty() const { return hops_ == 0; }

private:
    void noteQuiet(const Spectrum& spectrum);
    [[nodiscard]] double quietPower(std::size_t bin) const;

    std::size_t hops_ = 0;
    std::vector<double> smooth_;                          ///< each bin over about a window and a half
    std::vector<double> quiet_;                           ///< the least of that
    std::array<double, hopsPerWindow + 1> pastTotalDb_{}; ///< newest first
    double totalDb_ = 0.0;                                ///< smoothed, as is the next
    double breadthDb_ = 0.0;
    double leastTotalDb_ = 0.0;
    double leastBreadthDb_ = 0.0;
    double mostBreadthDb_ = 0.0;
    std::size_t hopsInCut_ = 0;
    bool hasCut_ = false;
    LevelCourse aperiodic_; ///< in this cut
    BandHistory bands_;
};

} // namespace chatter::tones
