#include "core/engine/preview_size.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Fewer would show nothing of a boundary.
constexpr double fewestCells = 200.0;
/// One lucky run must not make the next preview miss several frames.
constexpr double fastestGrowth = 1.5;

double cellsOf(const ChartGrid& grid) {
    return static_cast<double>(grid.speedsRpm.count * grid.depths.count);
}

} // namespace

ChartGrid PreviewSize::coarsen(const ChartGrid& full) const {
    const double share = std::sqrt(cells_ / cellsOf(full));
    ChartGrid coarse = full;
    for (GridAxis* axis : {&coarse.speedsRpm, &coarse.depths}) {
        const auto count = static_cast<std::size_t>(share * static_cast<double>(axis->count));
        axis->count = std::min(axis->count, std::max<std::size_t>(count, 2));
    }
    return coarse;
}

void PreviewSize::learn(const ChartGrid& solved, std::chrono::duration<double> took) {
    cells_ = std::max(fewestCells, cellsOf(solved) * std::min(budget / took, fastestGrowth));
}

} // namespace chatter
