// The last seconds' spectra stacked in perspective, the newest in front.
#pragma once

#include "widgets/signal/scene.h"

namespace chatter {

class WaterfallPlot : public ScenePlot {
public:
    /// How far back it reaches, in the unit of the columns' time, and which of them are drawn.
    struct Depth {
        double span;
        std::int64_t columnsPerRidge;
    };

    explicit WaterfallPlot(const Scene& scene, const Depth& depth = {5.0, 6});

    /// Takes effect at the next refresh().
    void setDepth(const Depth& depth) { depth_ = depth; }

    void refresh() override;
    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

private:
    void drawContent(const Canvas& canvas) const override;
    [[nodiscard]] QImage ridges(QSize size) const;
    /// Beside the ridge of this age; empty for no label.
    [[nodiscard]] virtual QString ageText(double age) const;
    [[nodiscard]] virtual QString momentText(double moment) const;

    Depth depth_;
};

} // namespace chatter
