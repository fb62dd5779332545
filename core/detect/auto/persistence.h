// The one rule by which a tone must last: a cumulative sum of its scores, with a floor and a ceiling.
#pragma once

namespace chatter::tones {

class Persistence {
public:
    /// `odds` is the log of those of the window's likeliest tone, and `seconds` the time since the last.
    /// `ofSameTone` is that of the tone that raised the alarm, if it still sounds.
    void add(double odds, double ofSameTone, double seconds);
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
    bool alarm_ = false;
    bool doubtful_ = false;
    bool calm_ = false;
};

} // namespace chatter::tones
