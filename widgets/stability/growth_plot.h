// The envelope of a simulated vibration over time, with the growth fitted to it.
#pragma once

#include "widgets/plot/plot.h"

namespace chatter {

struct GrowthCurve {
    std::vector<double> times;        ///< s, rising
    std::vector<double> amplitudes;   ///< one for each time, in any unit: they are drawn in dB of the first
    std::optional<double> growthRate; ///< 1/s; its line is laid along the part of the curve that follows it
};

class GrowthPlot : public Plot {
public:
    explicit GrowthPlot(QWidget* parent = nullptr);

    /// With no times the plot is empty.
    void setCurve(const GrowthCurve& curve);

    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

private:
    void drawContent(const Canvas& canvas) const override;
    [[nodiscard]] std::vector<LegendEntry> legendEntries() const override;

    QPolygonF levels_; ///< s and dB
    std::optional<double> growthRate_;
    std::optional<double> fitStartDb_; ///< nothing if the curve nowhere follows that rate
};

} // namespace chatter
