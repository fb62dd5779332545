// The spectrum of a stretch, and two stretches laid over each other: before and after.
#pragma once

#include "core/review/stretch.h"
#include "widgets/signal/spectrum_plot.h"

namespace chatter {

SpectrumColumn columnOf(const LineSpectrum& spectrum);

/// The scene's one column is the stretch's spectrum.
class StretchSpectrumPlot : public SpectrumPlot {
public:
    explicit StretchSpectrumPlot(const Scene& scene) : SpectrumPlot(scene) {}

    /// Names the stretch. Call it after refresh().
    using Plot::setSubtitle;
};

class OverlayPlot : public Plot {
public:
    enum class Shows { Spectra, Levels };

    explicit OverlayPlot(Shows shows);

    /// The spectra open on `maxHz`. A comparison of nothing empties it.
    void setComparison(const Comparison& comparison, double maxHz);

    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override { return curves_[1].isEmpty(); }
    [[nodiscard]] QString readOut(QPointF point) const override;

private:
    void drawContent(const Canvas& canvas) const override;
    [[nodiscard]] std::vector<LegendEntry> legendEntries() const override;

    Shows shows_;
    std::array<QPolygonF, 2> curves_; ///< in dB: this stretch, and the other
};

} // namespace chatter
