// Follows one channel's lines from window to window, and keeps what each has done.
#pragma once

#include "core/detect/auto/speed_tracker.h"
#include "core/detect/auto/tone_features.h"

namespace chatter::tones {

/// Levels of one window, in dB.
struct Levels {
    double tone = 0.0;
    double rest = 0.0;    ///< all of the cut but this tone
    double forced = 0.0;  ///< the strongest other harmonic of the teeth, or the floor
    double breadth = 0.0; ///< most frequencies
};

/// How a level has gone since the window first held all of it.
class LevelCourse {
public:
    void add(const Levels& now, double waverDb);

    /// Over its lowest: by itself, against the forced vibration, and against most frequencies.
    [[nodiscard]] double swellDb() const { return smooth_.tone - lowest_.tone; }
    [[nodiscard]] double swellOverForcedDb() const { return smooth_.tone - smooth_.forced - lowest_.forced; }
    [[nodiscard]] double swellOverBreadthDb() const {
        return smooth_.tone - smooth_.breadth - lowest_.breadth;
    }
    [[nodiscard]] double swellOverRestDb() const { return smooth_.tone - smooth_.rest - lowest_.rest; }
    /// Under its highest, against most frequencies.
    [[nodiscard]] double drownedDb() const { return highestOverBreadth_ - (smooth_.tone - smooth_.breadth); }
    /// How far the rest has moved while the level has stayed where it is.
    [[nodiscard]] double indifferenceDb() const { return restHigh_ - restLow_; }
    /// For how many hops it has stayed there.
    [[nodiscard]] std::size_t heldHops() const { return heldHops_; }

private:
    std::size_t hops_ = 0;
    Levels smooth_;
    Levels lowest_; ///< of the tone, and of the tone over each of the others
    double highestOverBreadth_ = 0.0;
    double heldDb_ = 0.0;
    std::size_t heldHops_ = 0;
    double restLow_ = 0.0;
    double restHigh_ = 0.0;
};

/// The running mean and scatter of a value.
class Spread {
public:
    void add(double value, double weight) {
        const double off = value - mean_;
        mean_ += weight * off;
        variance_ = (1.0 - weight) * (variance_ + weight * off * off);
    }
    [[nodiscard]] double deviation() const { return std::sqrt(variance_); }

private:
    double mean_ = 0.0;
    double variance_ = 0.0;
};

struct Track {
    static constexpr std::size_t lastingHops = 6 * hopsPerWindow;
    static constexpr std::size_t historyHops = 2 * hopsPerWindow + 1;

    const Line* line = nullptr; ///< in the present window; null if it is missing there
    double hz = 0.0;
    std::size_t age = 0;                      ///< hops since it was first seen, this one included
    std::size_t missed = 0;                   ///< hops since it was last seen
    bool fromStart = false;                   ///< it was in the first window, so its beginning was not heard
    std::array<double, historyHops> pastDb{}; ///< newest first; the last known value where it was not seen
    std::array<double, historyHops> pastHz{};
    double duty = 1.0; ///< the part of the last hops in which it was seen

    // From when the window held all of it.
    LevelCourse course;
    std::size_t settledHops = 0;
    double flickerDb = 0.0;      ///< the mean bend of its level within a window
    double wander = 0.0;         ///< the mean move of its frequency within a window, over what noise causes
    double driftHz = 0.0;        ///< the same in Hz, less what noise causes
    double roughness = 0.0;      ///< as `wander`, of the bend of its frequency
    double orderWander = 0.0;    ///< as `wander`, of its frequency over the spindle's
    double ratioFlickerDb = 0.0; ///< as `flickerDb`, of its level over the rest
    Spread levelSpread;
    Spread pitchSpread;
    double noiseHz = 0.0;                          ///< the mean of what noise moves its frequency by
    std::array<double, hopsPerWindow> pastOrder{}; ///< newest first, as is the next
    std::array<double, hopsPerWindow> pastOverRestDb{};
    double heldHz = 0.0;
    std::size_t pitchHeldHops = 0;

    double folded = 0.0;          ///< the mean evidence that it is a folded harmonic of the teeth
    std::size_t measuredHops = 0; ///< in which the speed was, to tell that by
    bool forced = false;          ///< it has been seen to be a low harmonic of the teeth
    double restBeforeDb = 0.0;    ///< the level of all else, a window before it began
    FeatureValues recent{};       ///< running means of the features of single windows
    std::size_t describedHops = 0;

    /// What the noise under the line makes its level waver by.
    [[nodiscard]] double waverDb() const;
    /// Whether the window has slid fully onto it.
    [[nodiscard]] bool settled() const { return fromStart || age > hopsPerWindow; }
    /// Takes the levels of a window in which it has a line.
    void note(const Levels& levels, double binHz, const Spindle& spindle);
};

/// Continues, starts and ends tracks with the lines of a window, strongest first. They point into `lines`.
void followLines(std::vector<Track>& tracks, std::span<const Line> lines, double binHz, bool firstWindow);

} // namespace chatter::tones
