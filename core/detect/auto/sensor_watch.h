// Weighs one sensor's tones over time and says what state its cut is in.
#pragma once

#include "core/detect/auto/cut_presence.h"

namespace chatter::tones {

/// The tone that comes nearest to being chatter.
struct Suspect {
    Line line;
    double marginDb = noMargin;
    double overHarmonicsDb = 0.0;
    double evidence = 0.0;
};

struct SensorVerdict {
    CutState state = CutState::Unknown;
    std::string_view reason;
    std::optional<Suspect> suspect; ///< while chattering, the chatter tone if it is in this window
    double onset = 0.0;
};

class SensorWatch {
public:
    explicit SensorWatch(std::string_view unit) : presence_(unit) {}

    /// `time` is that of the window's middle.
    SensorVerdict update(const Spectrum& spectrum, const Spindle& spindle, double time);

    /// Drops the alarm and all evidence: the cut is a different one now.
    void startOver();

private:
    void noticeChangedCut(const Scene& scene);
    SensorVerdict weighTones(const Scene& scene, double time);

    SpectrumMemory memory_;
    CutPresence presence_;
    std::vector<Track> tracks_;
    double cutSpindleHz_ = 0.0; ///< at which the cut's level was learnt
    std::size_t alarmHops_ = 0; ///< left before the alarm ends
};

} // namespace chatter::tones
