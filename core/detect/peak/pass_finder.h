// Tells grinding from air by the mean force, follows the sensor's zero, and counts passes and cutting time.
#pragma once

#include "core/detect/peak/force_spectrum.h"
#include "core/detect/peak/steady_stretches.h"

namespace chatter::peak {

enum class Contact {
    Air,
    Cut,
    FirstCut, ///< and the level before it, which was taken for a cut, proves to be the sensor's offset
};

/// Until air has been seen, the sensor is taken to be zeroed.
class PassFinder {
public:
    Contact classify(const ForceSpectrum& spectrum, bool afterStep);
    /// Call it for every stretch, after classify() if it is steady.
    void count(const Stretch& stretch);

    [[nodiscard]] double zero() const { return air_ ? air_->mean : 0.0; }
    /// The size of the last cut's mean force; 0 before the first.
    [[nodiscard]] double force() const { return force_; }
    /// From 1; 0 before the first.
    [[nodiscard]] int pass() const { return pass_; }
    [[nodiscard]] double cuttingTime() const { return cuttingTime_; }

private:
    [[nodiscard]] bool isAir(const ForceLevel& level, bool afterStep) const;
    void followAir(ForceLevel level, double duration);

    std::optional<ForceLevel> air_;
    std::optional<ForceLevel> cut_; ///< of the last steady stretch, if that was a cut
    double force_ = 0.0;
    double sign_ = 0.0; ///< of that force
    bool leftWork_ = true;
    int pass_ = 0;
    double cuttingTime_ = 0.0;
};

} // namespace chatter::peak
