// The one rule by which a tone must last: a cumulative sum of its scores, with a floor and a ceiling.
#pragma once

#include <span>

namespace chatter::tones {

struct ScoredTone {
    double hz = 0.0;
    double odds = 0.0;       ///< their log
    bool mayBeTeeth = false; ///< only the speed could tell, so it can raise no alarm

    [[nodiscard]] double raisingOdds() const { return mayBeTeeth && odds > 0.0 ? 0.0 : odds; }
};

/// The log of the odds of a window with no tone.
inline constexpr double noOdds = -20.0;

class Persistence {
public:
    /// The tones of a window, and the time since the last.
    void add(std::span<const ScoredTone> tones, double seconds, bool speedGiven);
    /// Drops the sum, as after a change of speed. Chatter that there was must be seen to have gone.
    void restart();

    /// From when the sum reaches its ceiling until it is back at its floor.
    [[nodiscard]] bool alarm() const { return alarm_; }
    /// From 0 to 1.
    [[nodiscard]] double evidence() const { return sum_; }
    /// Whether tones have lately been too likely for an all-clear, though not likely enough for an alarm.
    [[nodiscard]] bool doubtful() const { return doubtful_; }
    /// Whether they have lately been unlikely. It is not so at the start.
    [[nodiscard]] bool calm() const { return calm_; }

private:
    double sum_ = 0.0;
    double suspicion_ = 0.15; ///< the running mean of the probability
    double heldHz_ = 0.0;     ///< the tone that last added to the sum
    bool alarm_ = false;
    bool doubtful_ = false;
    bool calm_ = false;
};

} // namespace chatter::tones
