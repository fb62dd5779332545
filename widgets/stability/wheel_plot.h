// The waves around a wheel, in polar form, in two successive revolutions.
#pragma once

#include "widgets/plot/plot.h"

namespace chatter {

class WheelPlot : public Plot {
public:
    explicit WheelPlot(QWidget* parent = nullptr);

    /// Each holds values at even angles around the wheel, in any unit. With `last` empty the plot is empty.
    /// `waves` is named in the hub.
    void setRevolutions(std::vector<double> before, std::vector<double> last, std::optional<int> waves);

    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

private:
    void drawContent(const Canvas& canvas) const override;
    [[nodiscard]] std::vector<LegendEntry> legendEntries() const override;

    std::vector<double> before_; ///< both as shares of the largest value
    std::vector<double> last_;
    std::optional<int> waves_;
};

} // namespace chatter
