// The open loop in the complex plane: the lap that decides in bold and with its frequencies, −1 and the
// margins.
#pragma once

#include "core/stability/nyquist_reading.h"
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
    /// Until it is set, the radius is compressed only where the bold part would not fit otherwise.
    void setRadius(Radius radius);
    /// These frequencies of every locus are bold, in place of the deciding lap.
    void setBrush(std::optional<Interval> rangeHz);

    [[nodiscard]] const NyquistReading& reading() const { return reading_; }
    [[nodiscard]] Interval boldHz() const { return brush_.value_or(reading_.decidingHz); }

    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

Q_SIGNALS:
    /// The frequency that the cursor names.
    void hovered(std::optional<double> hz);

private:
    using Sample = NyquistPlot::Sample;

    // In nyquist_drawing.cpp.
    void drawContent(const Canvas& canvas) const override;
    void drawRings(const Canvas& canvas) const;
    void drawRingLabels(const Canvas& canvas) const;
    /// The gains that have one.
    [[nodiscard]] std::vector<double> rings(const Canvas& canvas) const;
    void drawPart(const Canvas& canvas, std::span<const Sample> part, const QPen& pen,
                  bool mirrored = false) const;
    void drawLoci(const Canvas& canvas) const;
    void drawTicks(const Canvas& canvas) const;
    void drawMargins(const Canvas& canvas) const;

    void frame();
    /// Empty if none of this locus is bold.
    [[nodiscard]] std::span<const Sample> boldPart(std::size_t locus) const;
    void addActions(QMenu& menu) override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    [[nodiscard]] std::optional<QPointF> cursorMark(QPointF point) const override;
    /// In the axes' units.
    [[nodiscard]] QPointF shown(std::complex<double> loop) const;
    [[nodiscard]] const Sample* nearest(QPointF point) const;

    /// Where infinity lies when the radius is compressed.
    static constexpr double rim = 2.0;
    /// The arcs at infinity lie side by side in a band of this width outside the rim.
    static constexpr double arcBand = 0.16;

    NyquistPlot loop_;
    PointResult result_;
    NyquistReading reading_;
    std::optional<Interval> brush_;
    std::optional<Radius> chosenRadius_;
    Radius radius_ = Radius::Linear;
    bool showsRest_ = true;
};

} // namespace chatter
