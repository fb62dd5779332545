// The chatter line's ratio against cutting time or material removed, with its fit and a threshold to drag.
#pragma once

#include "core/detect/peak/peak_history.h"
#include "widgets/plot/plot.h"

namespace chatter {

class PeakGrowthPlot : public Plot {
    Q_OBJECT

public:
    enum class Along { Time, CubicCentimetres, CubicInches };

    /// The history must outlive it.
    explicit PeakGrowthPlot(const peak::PeakHistory& history);

    /// Call when the history has changed.
    void refresh();
    void setLevels(double threshold, double rising);
    void setAlong(Along along);

    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

Q_SIGNALS:
    void thresholdDragged(double threshold);

private:
    void drawContent(const Canvas& canvas) const override;
    [[nodiscard]] std::vector<LegendEntry> legendEntries() const override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    bool followDrag(const QMouseEvent& event);
    [[nodiscard]] QPointF valueOf(const peak::RatioPoint& point) const;
    [[nodiscard]] QString alongUnit() const;

    const peak::PeakHistory& history_;
    Along along_ = Along::Time;
    double threshold_ = 0.0;
    double rising_ = 0.0;
    bool dragging_ = false;
};

} // namespace chatter
