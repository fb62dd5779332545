// A spindle that is made to swing about its speed, as a sine.
#pragma once

namespace chatter {

struct SpeedSwing {
    double amplitude = 0.0; ///< to either side, as a fraction
    double period = 1.0;
    bool milling = false; ///< so that a stable cut repeats with its teeth, even if it has only one

    bool operator==(const SpeedSwing&) const = default;
};

} // namespace chatter
