// While the spindle's speed swings, the teeth's harmonics sweep through the modes, and flare up there at one
// pitch as chatter does. They still repeat from tooth to tooth, which chatter does not.
#pragma once

#include "core/detect/detector.h"

namespace chatter::tones {

class SwingFollower {
public:
    /// From the most harmless on.
    enum class Motion {
        Forced, ///< in step with the teeth
        Unsure, ///< in step, but until more of a swing has been heard some phase fits anything
        Mixed,
        Free,   ///< not at all in step
        Hidden, ///< too many waves from tooth to tooth, or too few samples, to tell
    };

    explicit SwingFollower(const StreamInfo& stream);

    void setConditions(const CutConditions& conditions) { conditions_ = conditions; }
    void setAlarmed(bool alarmed) { alarmed_ = alarmed; }
    /// In milling with a known swing.
    [[nodiscard]] bool active() const;
    /// Keeps what any window that ends within the block needs.
    void push(const Block& block);

    /// Of one channel about this frequency, in the window of these seconds.
    Motion motionOf(std::size_t channel, double hz, double end, double duration);

private:
    struct Answer {
        std::size_t channel = 0;
        double hz = 0.0;
        double end = 0.0;
        Motion motion = Motion::Mixed;
    };

    [[nodiscard]] double toothHz() const;
    /// Against the signal one period of `repeatHz` before.
    [[nodiscard]] Motion measure(const Answer& question, double duration, double repeatHz) const;
    [[nodiscard]] std::size_t keptFrames() const;

    double rateHz_;
    CutConditions conditions_;
    std::vector<std::vector<double>> kept_;
    std::int64_t endIndex_ = 0;
    bool alarmed_ = false;
    std::vector<Answer> answers_; ///< each serves the windows that overlap its own
};

} // namespace chatter::tones
