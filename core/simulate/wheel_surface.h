// The specific energy around a grinding wheel, less the steady one, stored by angle so that speed may change.
#pragma once

#include "core/base/random.h"
#include "core/process/setup.h"
#include "core/process/wheel/wheel.h"
#include "core/signal/fft.h"
#include "core/simulate/cut_plan.h"

namespace chatter {

class WheelSurface {
public:
    /// Begins slightly rough, from the plan's seed.
    WheelSurface(const WheelRegeneration& wheel, const CutPlan& plan, double timeStep);

    /// Turns on to this spindle angle, at which the wheel's specific energy changes by `change`.
    /// Returns its mean over the contact arc. Once in every step.
    double turn(double angle, double change);

    /// The amplitude of the largest wave, as of the last whole revolution.
    [[nodiscard]] double strongestWave() const { return strongestWave_; }
    /// Up to this amplitude the waves grow as in the linear model.
    [[nodiscard]] double linearAmplitude() const;

    [[nodiscard]] std::span<const double> lastRevolution() const { return std::span(history_).first(cells_); }
    [[nodiscard]] std::span<const double> revolutionBefore() const { return before_; }

private:
    [[nodiscard]] double limited(double energy) const;
    void finishRevolution();
    void roughen(double amplitude);
    void addEdge(std::size_t edge, double sign);
    double meanOverArc(double position);

    double arc_;
    double arcHeight_; ///< 1 − cos of the arc
    bool weighted_;
    double steadyEnergy_;
    std::size_t cells_;
    double cellsPerRadian_;
    std::size_t highestWave_;
    double renewal_; ///< roughness added in each revolution
    Random random_;
    RealFft fft_;

    std::vector<double> history_; ///< the last revolution, then the present one; level within each cell
    std::vector<double> before_;
    double start_ = 0.0; ///< the spindle angle at which the present revolution began
    std::size_t written_ = 0;
    double lastPosition_ = -1.0; ///< in cells
    double lastChange_ = 0.0;
    double strongestWave_ = 0.0;

    // By parts, an integral over the arc is a sum over the jumps between its cells, which slides along.
    std::vector<std::complex<double>> edgeWeights_;
    std::complex<double> jumps_;
    std::size_t tail_ = 0;
    std::size_t head_ = 0;
};

} // namespace chatter
