// The last seconds' spectra stacked in perspective, the newest in front.
#pragma once

#include "widgets/scene.h"

namespace chatter {

class WaterfallPlot : public ScenePlot {
public:
    explicit WaterfallPlot(const Scene& scene);

    void refresh() override;
    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

private:
    void drawContent(const Canvas& canvas) const override;
    [[nodiscard]] QImage ridges(QSize size) const;
};

} // namespace chatter
