// Turning, milling and grits, solved in the frequency domain.
#pragma once

#include "core/stability/model.h"

namespace chatter {

/// On each side. The work grows with their square.
inline constexpr int maxHarmonics = 200;

/// The cutting force averaged over a revolution, which in turning is exact.
std::unique_ptr<Model> makeZeroOrderModel(const Setup& setup, Solver reportedAs = Solver::ZeroOrder);

/// With no `harmonics` it adds them until the limits settle. Throws UsageError past `maxHarmonics`.
std::unique_ptr<Model> makeMultiFrequencyModel(const Setup& setup, std::optional<int> harmonics);

/// Those of that solver's Nyquist plot, without the search for its margin.
std::vector<std::vector<NyquistPlot::Sample>> lociOf(const Setup& setup, Solver solver,
                                                     const OperatingPoint& point);

} // namespace chatter
