// Sizes coarse charts by what the last ones cost, so that they come in time whatever the model.
#pragma once

#include "core/stability/chart.h"

#include <chrono>

namespace chatter {

class PreviewSize {
public:
    /// Half a frame at 30 a second; the rest is left for the point's results and for painting.
    static constexpr std::chrono::duration<double> budget{0.016};

    /// The same ranges with fewer cells; `full` itself if that fits the budget.
    [[nodiscard]] ChartGrid coarsen(const ChartGrid& full) const;
    /// The first draft that is worth solving after such a preview.
    [[nodiscard]] ChartGrid afterPreview(const ChartGrid& full) const;
    void learn(const ChartGrid& solved, std::chrono::duration<double> took);

private:
    double cells_ = 2000.0; ///< a cautious start
};

/// The first of ever finer grids that lead to `full`.
ChartGrid firstDraft(const ChartGrid& full);

/// The one after `solved`. Nothing if that was `full`, or if none much finer can be had within `budget`.
std::optional<ChartGrid> nextDraft(const ChartGrid& full, const ChartGrid& solved,
                                   std::chrono::duration<double> took, std::chrono::duration<double> budget);

} // namespace chatter
