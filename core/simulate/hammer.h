// A simulated tap test: a hammer's force and the acceleration that it causes.
#pragma once

#include "core/base/random.h"
#include "core/dynamics/mode.h"
#include "core/signal/block.h"

namespace chatter {

struct HammerPlan {
    Direction direction = Direction::X;
    double rateHz = 51200.0;
    std::uint64_t seed = 1;
    double firstHit = 0.3;    ///< s
    double interval = 1.5;    ///< s between hits
    double peakForce = 200.0; ///< N, from which each hit differs by up to a fifth
    double noise = 0.0005;    ///< RMS on each channel, as a share of its usual peak
    bool faults = false;      ///< of every five hits the third is double and the fifth is weak
    /// In place of force and acceleration, "sound": the tool, the ring of a wrench that strikes it, and hum.
    bool microphone = false;
};

/// An endless stream of "force" in N and "acceleration" in m/s2, blind to how it is cut into blocks.
/// The hammer's tip is as hard as the highest mode needs.
class Hammer {
public:
    /// Throws UsageError if no mode is in the plan's direction, or for a plan that cannot work.
    Hammer(std::span<const Mode> modes, const HammerPlan& plan);

    [[nodiscard]] StreamInfo info() const;
    Block next(std::size_t frames);

private:
    struct Oscillator {
        std::complex<double> pole;
        std::complex<double> turn; ///< of the state in one step
        double mass = 0.0;
        std::complex<double> state;
    };

    double forceAt(double time);
    [[nodiscard]] double shopSoundAt(double time) const;

    HammerPlan plan_;
    Random random_;
    std::vector<Oscillator> oscillators_;
    double width_ = 0.0;   ///< s, the deviation of the bell-shaped pulse
    double ringing_ = 0.0; ///< m/s², after a usual hit
    std::int64_t index_ = 0;
    std::int64_t hit_ = -1;
    double peak_ = 0.0; ///< N, of that hit
};

} // namespace chatter
