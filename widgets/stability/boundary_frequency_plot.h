// The chatter frequency along the lower and the upper stability boundary, against speed.
#pragma once

#include "core/stability/chart.h"
#include "widgets/plot/plot.h"

namespace chatter {

/// Its context menu switches the scale.
class BoundaryFrequencyPlot : public Plot {
    Q_OBJECT

public:
    enum class Scale { Hertz, OverNatural, OverSpindle };

    explicit BoundaryFrequencyPlot(QWidget* parent = nullptr);

    /// `bands` as solveBands() gives them for these speeds; with none the plot is empty.
    void setBands(const GridAxis& speedsRpm, std::vector<std::vector<StableBand>> bands, double naturalHz);
    /// Marks the chosen speed.
    void setSpeed(std::optional<double> speedRpm);
    void setScale(Scale scale);

    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

private:
    void drawContent(const Canvas& canvas) const override;
    [[nodiscard]] std::vector<LegendEntry> legendEntries() const override;
    void addActions(QMenu& menu) override;
    void showAxes();
    [[nodiscard]] double scaled(double hz, double speedRpm) const;
    /// Of one boundary at one speed, in the axes' units.
    [[nodiscard]] std::vector<QPointF> values(std::size_t column,
                                              std::optional<double> StableBand::* side) const;

    GridAxis speedsRpm_;
    std::vector<std::vector<StableBand>> bands_;
    double naturalHz_ = 1.0;
    std::optional<double> speedRpm_;
    Scale scale_ = Scale::OverNatural;
};

} // namespace chatter
