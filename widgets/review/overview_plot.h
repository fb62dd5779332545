// A whole run at a glance: its envelope, episodes, gaps and marks, and the range that the other plots show.
#pragma once

#include "core/session/contents.h"
#include "widgets/signal/scene.h"

namespace chatter {

class OverviewPlot : public ScenePlot {
public:
    /// Mouse and keys move the view of `detail`, which must outlive it.
    OverviewPlot(const Scene& scene, Plot& detail);

    using Plot::setSubtitle;
    void setEvents(std::vector<Episode> episodes, std::span<const Mark> marks);

    void refresh() override;
    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;
    [[nodiscard]] QSize sizeHint() const override;

private:
    void drawContent(const Canvas& canvas) const override;
    void drawMarks(const Canvas& canvas) const;
    [[nodiscard]] std::vector<LegendEntry> legendEntries() const override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

    Plot& detail_;
    std::vector<Episode> episodes_;
    std::vector<Mark> marks_;
};

} // namespace chatter
