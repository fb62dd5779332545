// Follows lines from window to window.
#pragma once

#include "core/detect/auto/spectrum_memory.h"

#include <array>

namespace chatter::tones {

/// A tone's level against the strongest tooth harmonic, at one time.
struct Standing {
    double overTeethDb = 0.0;
    double toothPower = 0.0;
    double spindleHz = 0.0;
};

struct Track {
    static constexpr std::size_t historyHops = 4 * hopsPerWindow;

    const Line* line = nullptr; ///< in the present window; null if it is missing there
    double hz = 0.0;
    std::size_t age = 0;                        ///< hops since it was first seen
    std::size_t missed = 0;                     ///< hops since it was last seen
    std::array<double, historyHops> power{};    ///< newest first; 0 where it was not seen
    std::array<double, hopsPerWindow> pastHz{}; ///< newest first
    std::optional<double> powerBefore;          ///< the least there has been at its frequency
    bool wandered = false; ///< it has moved by most of a bin within a window, which a motor's tone does not
    bool swelled = false;  ///< it went on growing after it began, which a motor switched on does not

    std::optional<Standing> lowest; ///< since the teeth have forced about as they do now
    std::size_t sideBandHops = 0;   ///< for which its last side band still counts
    double evidence = 0.0;          ///< of chatter; 1 raises the alarm
    double onset = 0.0;             ///< when the evidence began
    double grownPower = 0.0;        ///< its power when it had outgrown the cut; 0 if it has not
    double alarmPower = 0.0;        ///< its power when it raised the alarm; 0 if it has not

    /// Whether it was heard to begin, or to swell tenfold. A tone of the machine or the shop does neither.
    [[nodiscard]] bool isNew() const;
    /// Whether it is dying away, like the ringing that follows the entry into a stable cut.
    [[nodiscard]] bool decays() const;
    /// Whether it is weaker than one hop ago by more than noise explains.
    [[nodiscard]] bool falls() const;
    /// Whether it has lately lost much of its power. A peak that noise drives does so every few windows.
    [[nodiscard]] bool fades() const;
    /// Whether it sweeps, like a spindle running up or a voice. Chatter stays by its mode.
    [[nodiscard]] bool glides(double binHz) const;
};

/// Continues, starts and ends tracks with the lines of a window. They point into `spectrum`.
void followLines(std::vector<Track>& tracks, const Spectrum& spectrum, const SpectrumMemory& memory);

} // namespace chatter::tones
