// What a known swing of the spindle's speed changes in a verdict. The scorer has been trained on none: it
// takes swept harmonics for chatter, and chatter that the swing has broken up for noise.
#pragma once

#include "core/detect/auto/swing_follower.h"
#include "core/detect/auto/tone_finder.h"

#include <deque>

namespace chatter::tones {

/// With no swing it changes nothing.
class SwingJudge {
public:
    explicit SwingJudge(const StreamInfo& stream) : follower_(stream) {}

    void setConditions(const CutConditions& conditions);
    void push(const Block& block) { follower_.push(block); }

    /// From the scorer's.
    double oddsOf(const Tone& tone, double odds, const HeardWindow& heard);
    /// A reading is stable only if the cut is seen to be steady. For every window.
    void reviseAllClear(const HeardWindow& heard, Reading& reading);

private:
    struct Levels {
        double time = 0.0;
        std::vector<double> powers; ///< of each channel; 0 for one that hears no cut
    };

    bool keepsStep(const HeardWindow& heard);
    bool keepsLevel(const HeardWindow& heard);

    SwingFollower follower_;
    std::optional<SpeedSwing> swing_;
    double doubtedUntil_ = 0.0;
    std::deque<Levels> levels_;
};

} // namespace chatter::tones
