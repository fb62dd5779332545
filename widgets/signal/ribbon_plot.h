// A ribbon of states for each detector, under its name and its advice.
#pragma once

#include "widgets/signal/scene.h"

namespace chatter {

struct RibbonCaption {
    QString name;
    QString says; ///< its state now, and its advice
};

class RibbonPlot : public ScenePlot {
public:
    explicit RibbonPlot(const Scene& scene);

    /// The main detector's, then those of the traces' `beside`. Any further ones have no ribbon.
    void setCaptions(std::vector<RibbonCaption> captions);
    [[nodiscard]] const std::vector<RibbonCaption>& captions() const { return captions_; }

    void refresh() override;
    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;
    [[nodiscard]] QSize sizeHint() const override;
    [[nodiscard]] QSize minimumSizeHint() const override;

private:
    void drawContent(const Canvas& canvas) const override;
    [[nodiscard]] const std::deque<IndicatorPoint>& pointsOf(std::size_t row) const;

    std::vector<RibbonCaption> captions_;
};

/// The states up to the time `now`, as a band across the canvas; `top` and `height` are in pixels.
void drawRibbon(const Canvas& canvas, const std::deque<IndicatorPoint>& points, double now, double top,
                double height);

/// The point that holds at this time, or else the first. There must be one.
const IndicatorPoint& pointAt(const std::deque<IndicatorPoint>& points, double time);

} // namespace chatter
