#include "core/jobs/stability/preview_size.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Fewer would show nothing of a boundary.
constexpr double fewestCells = 200.0;
/// One lucky run must not make the next preview miss several frames.
constexpr double fastestGrowth = 1.5;
/// Shows the larger lobes.
constexpr double firstDraftCells = 1600.0;
/// Of the cells, from one draft to the next: less is not seen, and more is too long a wait.
constexpr Interval draftGrowth{2.0, 20.0};

double cellsOf(const ChartGrid& grid) {
    return static_cast<double>(grid.speedsRpm.count * grid.depths.count);
}

ChartGrid withCells(const ChartGrid& full, double cells) {
    const double share = std::sqrt(cells / cellsOf(full));
    ChartGrid coarse = full;
    for (GridAxis* axis : {&coarse.speedsRpm, &coarse.depths}) {
        const auto count = static_cast<std::size_t>(share * static_cast<double>(axis->count));
        axis->count = std::min(axis->count, std::max<std::size_t>(count, 2));
    }
    return coarse;
}

} // namespace

ChartGrid PreviewSize::coarsen(const ChartGrid& full) const {
    return withCells(full, cells_);
}

ChartGrid PreviewSize::afterPreview(const ChartGrid& full) const {
    return nextDraft(full, coarsen(full), budget, std::chrono::duration<double>::max()).value_or(full);
}

void PreviewSize::learn(const ChartGrid& solved, std::chrono::duration<double> took) {
    cells_ = std::max(fewestCells, cellsOf(solved) * std::min(budget / took, fastestGrowth));
}

ChartGrid firstDraft(const ChartGrid& full) {
    return withCells(full, firstDraftCells);
}

std::optional<ChartGrid> nextDraft(const ChartGrid& full, const ChartGrid& solved,
                                   std::chrono::duration<double> took, std::chrono::duration<double> budget) {
    const double affordable = budget / took;
    const double toFull = cellsOf(full) / cellsOf(solved);
    if (solved == full || affordable < std::min(toFull, draftGrowth.low)) {
        return std::nullopt;
    }
    // No draft that is nearly as dear as the full chart.
    if (toFull <= std::min(affordable, draftGrowth.low * draftGrowth.high)) {
        return full;
    }
    return withCells(full, cellsOf(solved) * std::min(affordable, draftGrowth.high));
}

} // namespace chatter
