// The present spectrum, with the spindle's and the teeth's harmonics and the chatter tone marked.
#pragma once

#include "widgets/signal/scene.h"

namespace chatter {

class SpectrumPlot : public ScenePlot {
public:
    explicit SpectrumPlot(const Scene& scene);

    void refresh() override;
    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

protected:
    void drawContent(const Canvas& canvas) const override;

private:
    void drawHarmonics(const Canvas& canvas) const;
    void drawTone(const Canvas& canvas) const;

    SpectrumColumn spectrum_;
};

} // namespace chatter
