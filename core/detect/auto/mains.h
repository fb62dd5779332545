// Finds the hum of a 50 or 60 Hz grid among the lines of a spectrum.
#pragma once

#include "core/detect/auto/line.h"

#include <span>

namespace chatter::tones {

/// The mains frequency as a spectrum shows it.
struct Mains {
    double hz = 0.0; ///< 0 if there is no hum
    double errorHz = 0.0;
    int lines = 0;
    bool rooted = false; ///< the strongest of them is its first or second multiple, as is usual in hum

    /// From 0 to 1. One line alone must be a low multiple to count.
    [[nodiscard]] double evidence(const Line& line) const;
    /// Whether it is one of a series that falls as hum does.
    [[nodiscard]] bool mayBeHum(const Line& line) const { return rooted && evidence(line) > 0.5; }
};

/// The lines come strongest first.
Mains findMains(std::span<const Line> lines);

} // namespace chatter::tones
