// The Floquet multipliers of a periodic cut, which is stable while all lie inside the unit circle.
#pragma once

#include "widgets/plot/plot.h"

#include <complex>

namespace chatter {

class MultiplierPlot : public Plot {
public:
    explicit MultiplierPlot(QWidget* parent = nullptr);

    /// The largest first. With none the plot is empty.
    void setMultipliers(std::vector<std::complex<double>> multipliers);

    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

private:
    void drawContent(const Canvas& canvas) const override;
    [[nodiscard]] std::vector<LegendEntry> legendEntries() const override;
    [[nodiscard]] std::optional<QPointF> cursorMark(QPointF point) const override;

    std::vector<std::complex<double>> multipliers_;
};

} // namespace chatter
