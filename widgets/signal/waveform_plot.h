// The signal over time, as its envelope.
#pragma once

#include "widgets/signal/scene.h"

namespace chatter {

class WaveformPlot : public ScenePlot {
public:
    explicit WaveformPlot(const Scene& scene);

    void refresh() override;
    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

private:
    void drawContent(const Canvas& canvas) const override;
};

} // namespace chatter
