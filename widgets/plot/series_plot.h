// A few curves or sets of dots over one variable.
#pragma once

#include "widgets/plot/plot.h"

namespace chatter {

struct Series {
    enum class Style { Line, Dots, Guide }; ///< a guide is faint, has no legend, and sets no range

    QString name;   ///< in the legend, unless empty
    QString column; ///< in an exported table
    QPolygonF points;
    Style style = Style::Line;
    std::size_t colour = 0;
};

struct SeriesAxis {
    QString quantity;
    QString unit;
    QString column;
};

/// Both axes take in 0.
class SeriesPlot : public Plot {
public:
    explicit SeriesPlot(const QString& name, QWidget* parent = nullptr);

    /// With no series the plot is empty.
    void setSeries(const SeriesAxis& across, const SeriesAxis& up, std::vector<Series> series);
    void clear();
    using Plot::setSubtitle;

    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override { return series_.empty(); }
    [[nodiscard]] QString readOut(QPointF point) const override;

private:
    void drawContent(const Canvas& canvas) const override;
    [[nodiscard]] std::vector<LegendEntry> legendEntries() const override;

    SeriesAxis across_;
    SeriesAxis up_;
    std::vector<Series> series_;
};

} // namespace chatter
