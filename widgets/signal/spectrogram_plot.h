// Level over time and frequency, scrolling.
#pragma once

#include "widgets/signal/scene.h"

#include <QImage>

namespace chatter {

class SpectrogramPlot : public ScenePlot {
public:
    explicit SpectrogramPlot(const Scene& scene);

    void refresh() override;
    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

protected:
    /// All of refresh() but the time axis.
    void refreshLevels();

private:
    void drawContent(const Canvas& canvas) const override;
    void paintColumn(const SpectrumColumn& column, int slot) const;

    /// Each column is coloured once, into the slot of its number, and kept until the view changes.
    struct Ring {
        QImage image;
        std::vector<std::weak_ptr<const SpectrumColumn>> painted;
        QwtInterval band;
        QwtInterval levels;
    };
    mutable Ring ring_;
};

} // namespace chatter
