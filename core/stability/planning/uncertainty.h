// Where the verdict depends on how far off the setup's values are.
#pragma once

#include "core/stability/chart.h"

namespace chatter {

struct UncertaintyBand {
    ChartGrid grid;
    /// In the order of a chart's cells: 1 where some setups within the uncertainty are stable and some not.
    std::vector<std::uint8_t> doubtful;
};

/// For the setup's `uncertainty`, with all modes off by the same fraction. Nothing if it was stopped.
std::optional<UncertaintyBand> solveUncertainty(const Setup& setup, const SolverChoice& choice,
                                                const ChartGrid& grid, const std::stop_token& stop = {});

} // namespace chatter
