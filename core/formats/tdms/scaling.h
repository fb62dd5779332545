// Turns a TDMS channel's raw numbers into its unit, as its properties say.
#pragma once

#include "core/formats/tdms/segments.h"

#include <functional>

namespace chatter::tdms {

std::optional<double> numberOf(const Properties& properties, std::string_view name);
/// Empty if there is none.
std::string textOf(const Properties& properties, std::string_view name);

struct Scaling {
    std::vector<std::function<double(double)>> steps; ///< to be applied in order
    bool hasTable = false;                            ///< which other programs may read the other way round
};

/// Throws Error, with the bare cause, for a scale that is incomplete or of a kind that is not known.
Scaling scalingOf(const Properties& properties);

} // namespace chatter::tdms
