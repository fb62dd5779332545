// How far a setup's structure gives way at each frequency, with a range of frequencies to brush.
#pragma once

#include "core/process/setup.h"
#include "widgets/look/units.h"
#include "widgets/plot/plot.h"

namespace chatter {

class ResponsePlot : public Plot {
    Q_OBJECT

public:
    explicit ResponsePlot(QWidget* parent = nullptr);

    /// For a form: low, and the wheel scrolls the form. Otherwise a drag brushes a range.
    void setCompact();
    void setStructure(const Setup& setup, bool inches);
    /// Shades it. Does not emit brushed().
    void setBrush(std::optional<Interval> rangeHz);
    void setMark(std::optional<double> hz);

    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override { return curves_.empty(); }
    [[nodiscard]] QString readOut(QPointF point) const override;
    [[nodiscard]] std::vector<LegendEntry> legendEntries() const override;

Q_SIGNALS:
    /// Nothing for a click that brushes no range.
    void brushed(std::optional<chatter::Interval> rangeHz);

private:
    struct Curve {
        Direction direction = Direction::X;
        bool ofExample = false;
        QPolygonF points; ///< the same frequencies in each
    };

    void drawContent(const Canvas& canvas) const override;
    bool eventFilter(QObject* watched, QEvent* event) override;

    std::vector<Mode> modes_;
    std::vector<MeasuredResponse> responses_;
    SizedUnit unit_;
    std::vector<Curve> curves_;
    bool compact_ = false;
    std::optional<Interval> brush_;
    std::optional<double> markHz_;
    std::optional<double> pressedAt_; ///< in pixels
};

} // namespace chatter
