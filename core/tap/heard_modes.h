// Which of the decaying tones in a ring are modes of the tool.
#pragma once

#include "core/tap/ring.h"
#include "core/tap/ring_down.h"
#include "core/tap/ring_search.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace chatter::tap {

/// A tool's joints damp it more than this. A wrench or a bolt in the hand has far less.
inline constexpr double leastToolDamping = 0.003;
/// Beyond it a sound is over within a cycle or two: the click of the blow, not a ring.
inline constexpr double mostRingDamping = 0.12;
/// Where this share of the ring's power stays unexplained, the room or a rattle is heard.
inline constexpr double echoingRipple = 0.01;

struct FittedRing {
    RingLines lines;
    FoundPoles found;
};

[[nodiscard]] inline double powerDb(double ratio) {
    return 10.0 * std::log10(std::max(ratio, 1e-12));
}

/// By rising frequency. What is left of the click, of steady tones, of echoes and of distortion is dropped.
[[nodiscard]] std::vector<HeardMode> heardIn(const FittedRing& fitted, std::span<const RingDown> rings);

/// Whether it has a run of evenly spaced poles that overlap. No tool has: it is how a fit mimics a second
/// blow.
[[nodiscard]] bool hasComb(const FittedRing& fitted);

/// Whether it has a comb, or the crowd of short-lived poles that mimics a blow in the first few ms.
[[nodiscard]] bool isCrowded(const FittedRing& fitted);

/// Whether a limiter or an overdriven microphone has rounded the ring's peaks.
[[nodiscard]] bool isDistorted(const FittedRing& fitted);

} // namespace chatter::tap
