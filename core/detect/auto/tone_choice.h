// Which of chatter's lines is the chatter frequency: its side bands and overtones score as well as it does.
#pragma once

#include "core/detect/auto/tone_finder.h"

namespace chatter::tones {

/// The line that has lately had the most power, in each kind of sensor, among those that may be chatter.
class ToneChoice {
public:
    explicit ToneChoice(const StreamInfo& stream);

    /// The tones of a window, and the log of the odds of each.
    void add(std::span<const Tone> tones, std::span<const double> odds);
    void forget() { rivals_.clear(); }

    [[nodiscard]] std::optional<double> hz() const;

private:
    struct Rival {
        double hz = 0.0;
        double votes = 0.0;
    };

    std::vector<std::size_t> sensorOf_; ///< for each channel, the first of the same unit
    std::vector<Rival> rivals_;         ///< the chosen one first
};

} // namespace chatter::tones
