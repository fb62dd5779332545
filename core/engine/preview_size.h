// Sizes the coarse chart by what the last ones cost, so that it follows a slider whatever the model.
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
    void learn(const ChartGrid& solved, std::chrono::duration<double> took);

private:
    double cells_ = 2000.0; ///< a cautious start
};

} // namespace chatter
