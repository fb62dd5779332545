// Which of many modes matter for chatter, and which of them a heard frequency belongs to.
#pragma once

#include "core/dynamics/mode.h"

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace chatter {

/// Those with the highest peaks, by rising frequency: at most `most`, and two if there are two. Together they
/// have the static compliance given, in m/N. What is left out goes to the others, and not to the weakest.
[[nodiscard]] std::vector<Mode> reducedModes(std::span<const Mode> all, double compliance, std::size_t most);

/// For each of `modes`, the one of `heardHz` that it is taken to be. Both rise in frequency, and the pairs
/// keep that order. A flexible mode rings loudest, and so may lie further from its frequency than a stiff
/// one.
[[nodiscard]] std::vector<std::optional<std::size_t>> matchedFrequencies(std::span<const Mode> modes,
                                                                         std::span<const double> heardHz);

} // namespace chatter
