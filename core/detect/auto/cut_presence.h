// Tells a cut from air, for one channel.
#pragma once

#include "core/detect/auto/scene.h"

namespace chatter::tones {

enum class Presence {
    Air,
    // Vibration with neither harmonics nor a quiet stretch to judge it by.
    Tone,
    Ringing, ///< a mode's band holds much of the power
    Shaking, ///< nearly all of it, as in chatter that has broken up into noise
    Cut,
};

/// A cut shows by its harmonics, by being louder than the air was, or by a steady force or deflection.
class CutPresence {
public:
    explicit CutPresence(std::string_view unit);

    /// `startsInCut` is the user's word for it.
    Presence update(const Scene& scene, bool startsInCut);

private:
    [[nodiscard]] bool deflected(const Spectrum& spectrum) const;

    bool measuresForce_;
    std::size_t hops_ = 0;
    double level_ = 0.0; ///< smoothed total power
    double firstLevel_ = 0.0;
    double quietest_ = 0.0;
    double loudest_ = 0.0;
    double cutLevel_ = 0.0;
    std::size_t trust_ = 0;  ///< hops for which the cut is taken to go on without a sign
    double toneShare_ = 0.0; ///< these two over the last few windows
    double bandShare_ = 0.0;
    double quietMean_ = 0.0;
};

} // namespace chatter::tones
