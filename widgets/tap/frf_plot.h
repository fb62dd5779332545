// One part of a measured frequency response, with the fit over it and a handle for each mode.
#pragma once

#include "core/stability/judge_cuts.h"
#include "widgets/look/units.h"
#include "widgets/plot/plot.h"

#include <complex>
#include <functional>
#include <memory>

namespace chatter {

struct TapResult;

class FrfPlot : public Plot {
public:
    enum class Part { Magnitude, Phase, Real, Imaginary, Coherence, Nyquist };
    /// By the order of the displacement's derivative.
    enum class Quantity { Receptance, Mobility, Accelerance };

    explicit FrfPlot(Part part);

    /// Null empties the plot.
    void setResult(std::shared_ptr<const TapResult> result, Quantity quantity, bool simulated, bool inches);

    /// For the magnitude.
    void setLogarithmic(bool logarithmic);

    /// Given the frequency of a mode to drop, of one to add, or both for one that was dragged.
    std::function<void(std::optional<double> fromHz, std::optional<double> toHz)> modeMoved;

    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override { return measured_.size() < 2; }
    [[nodiscard]] QString readOut(QPointF point) const override;

private:
    void drawContent(const Canvas& canvas) const override;
    [[nodiscard]] std::vector<LegendEntry> legendEntries() const override;
    void addActions(QMenu& menu) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

    [[nodiscard]] QString unit() const;
    [[nodiscard]] QPointF pointOf(double frequencyHz, std::complex<double> receptance) const;
    void trace();
    void frame();
    void drawPlane(const Canvas& canvas) const;
    void drawModes(const Canvas& canvas) const;
    [[nodiscard]] bool hasHandles() const;
    /// The frequency of the mode whose line is at this pixel.
    [[nodiscard]] std::optional<double> modeAt(double pixel) const;
    bool drag(const QMouseEvent& event);

    Part part_;
    Quantity quantity_ = Quantity::Receptance;
    SizedUnit unit_; ///< of that quantity
    bool logarithmic_ = false;
    std::shared_ptr<const TapResult> result_;
    std::vector<double> frequenciesHz_; ///< of the points of `measured_`
    QPolygonF measured_;
    QPolygonF fitted_; ///< within the trusted band
    std::optional<double> grabbedHz_;
    double pointerHz_ = 0.0;
};

} // namespace chatter
