// The anti-alias filter between the simulation's steps and its samples.
#pragma once

#include "core/simulate/cut_model.h"

namespace chatter {

/// Flat to 0.37 of the output rate and 70 dB down from 0.53, like a measuring converter.
/// It delays the signal by 16 output samples.
class Decimator {
public:
    explicit Decimator(std::size_t stepsPerSample);

    void push(const Frame& frame) {
        history_[next_] = frame;
        history_[next_ + taps_.size()] = frame;
        next_ = next_ + 1 == taps_.size() ? 0 : next_ + 1;
    }

    [[nodiscard]] Frame output() const;

private:
    std::vector<double> taps_;
    std::vector<Frame> history_; ///< stored twice over, so that the newest frames are contiguous
    std::size_t next_ = 0;
};

} // namespace chatter
