// The tool's vibration in a simulated cut, about its steady motion.
#pragma once

#include "widgets/plot/plot.h"

#include <span>

namespace chatter {

class VibrationPlot : public Plot {
public:
    explicit VibrationPlot(QWidget* parent = nullptr);

    /// The least and the greatest displacement, in m, about each time. With no times the plot is empty.
    void setSpans(std::span<const double> times, std::span<const double> lows, std::span<const double> highs);
    void setInches(bool inches);

    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

private:
    struct Span {
        double time = 0.0;
        double low = 0.0;
        double high = 0.0;
    };

    void drawContent(const Canvas& canvas) const override;
    void showAxes();

    std::vector<Span> spans_;
    QString unit_;
    double unitSize_ = 1.0;
};

} // namespace chatter
