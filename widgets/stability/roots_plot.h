// The Nyquist contour with its detours, the poles of the open loop and the roots of the closed one.
#pragma once

#include "core/stability/point.h"
#include "widgets/plot/plot.h"

namespace chatter {

/// Frequency runs along x and growth up y, so that unstable roots lie above the contour.
class RootsPlot : public Plot {
public:
    explicit RootsPlot(QWidget* parent = nullptr);

    /// With no loci the plot is empty.
    void setLoop(const NyquistPlot& loop);

    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

private:
    void drawContent(const Canvas& canvas) const override;
    [[nodiscard]] double poleSpacingHz() const;
    void drawContour(const Canvas& canvas) const;
    [[nodiscard]] std::vector<LegendEntry> legendEntries() const override;

    double highestHz_ = 0.0; ///< of the contour
    std::vector<double> detoursHz_;
    std::vector<std::complex<double>> poles_;
    std::vector<std::complex<double>> roots_;
};

} // namespace chatter
