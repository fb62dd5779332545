// The open loop in the complex plane, with −1, the unit circle and both margins.
#pragma once

#include "core/stability/point.h"
#include "widgets/plot/plot.h"

namespace chatter {

/// The widget that shows a NyquistPlot. Its context menu switches the radius.
class NyquistView : public Plot {
    Q_OBJECT

public:
    /// Compressed, the whole plane fits in a disc whose rim is infinity.
    enum class Radius { Compressed, Linear };

    explicit NyquistView(QWidget* parent = nullptr);

    /// The margins come from `result`. With no loci the plot is empty.
    void setLoop(NyquistPlot loop, const PointResult& result);
    void setRadius(Radius radius);

    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

private:
    void drawContent(const Canvas& canvas) const override;
    void drawRings(const Canvas& canvas) const;
    void drawRingLabels(const Canvas& canvas) const;
    /// The gains that have one.
    [[nodiscard]] std::vector<double> rings(const Canvas& canvas) const;
    void drawLocus(const Canvas& canvas, const std::vector<NyquistPlot::Sample>& locus) const;
    void drawLoci(const Canvas& canvas) const;
    void showSubtitle();
    /// Of the part of the locus that sets the margins.
    [[nodiscard]] double decidingHz() const;
    void drawMargins(const Canvas& canvas) const;
    void addActions(QMenu& menu) override;
    [[nodiscard]] std::optional<QPointF> cursorMark(QPointF point) const override;

    /// In the axes' units.
    [[nodiscard]] QPointF shown(std::complex<double> loop) const;
    [[nodiscard]] const NyquistPlot::Sample* nearest(QPointF point) const;

    NyquistPlot loop_;
    PointResult result_;
    Radius radius_ = Radius::Compressed;
};

} // namespace chatter
