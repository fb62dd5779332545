// The detector's indicator over time, its alarm limit, and a ribbon of the states.
#pragma once

#include "widgets/signal/scene.h"

namespace chatter {

class IndicatorPlot : public ScenePlot {
public:
    explicit IndicatorPlot(const Scene& scene);

    /// Names the detector.
    using Plot::setSubtitle;

    void refresh() override;
    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

private:
    void drawContent(const Canvas& canvas) const override;
};

} // namespace chatter
