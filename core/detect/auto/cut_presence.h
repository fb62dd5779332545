// Tells a cut from air, for one sensor.
#pragma once

#include "core/detect/auto/chatter_rules.h"

namespace chatter::tones {

enum class Presence {
    Air,
    Cut,
    Unexplained, ///< strong vibration, with neither harmonics nor a quiet stretch to judge it by
};

/// A cut shows by its harmonics, by being louder than the air was, or by a steady force or deflection.
class CutPresence {
public:
    explicit CutPresence(std::string_view unit);
    Presence update(const Scene& scene);

private:
    [[nodiscard]] bool deflected(const Spectrum& spectrum) const;

    bool measuresForce_;
    std::size_t hops_ = 0;
    double level_ = 0.0; ///< smoothed total power
    double quietest_ = 0.0;
    double loudest_ = 0.0;
    double cutLevel_ = 0.0;
    std::size_t trust_ = 0; ///< hops for which the cut is taken to go on without a sign
    std::vector<double> quietMeans_;
};

} // namespace chatter::tones
