// One interface to every stability model. Charts, commands and the window know no other.
#pragma once

#include "core/process/setup.h"
#include "core/stability/point.h"
#include "core/stability/solver.h"

#include <memory>
#include <span>
#include <stop_token>
#include <string_view>

namespace chatter {

/// Chance is that of a belief, and no model has it.
enum class Layer { Class, Growth, Frequency, Waves, GainMargin, PhaseMargin, Multiplier, WallError, Chance };

struct Cell {
    Stability stability = Stability::Undecided;
    /// Of the layer asked for, in the unit that layerInfo() names; NaN where there is none, and for
    /// Layer::Class.
    float value = 0.0F;
};

struct ModelTraits {
    bool depthIsWidth = false; ///< the vertical variable
    std::vector<Layer> layers; ///< Layer::Class first
    bool banded = false;       ///< shallow cuts can be unstable too, and so can a cut of any width
    double deepest = 0.0;      ///< the cut is impossible from this depth on
    Interval speedsRpm;        ///< a range worth looking at first
    Interval depths;
    Solver solver = Solver::Exact;
    bool periodic = false; ///< its points have multipliers
};

/// Immutable, so that any number of threads may use one. Depths are above 0.
class Model {
public:
    virtual ~Model() = default;
    [[nodiscard]] virtual const ModelTraits& traits() const = 0;

    /// Throws UsageError for an impossible point, as do the other functions of one point.
    [[nodiscard]] virtual PointResult solve(const OperatingPoint& point) const = 0;
    [[nodiscard]] virtual NyquistPlot nyquist(const OperatingPoint& point) const = 0;

    /// One speed of a chart, for rising depths, which share much of the work. Impossible cells are Undecided.
    /// On `stop`, this and the next may return early, with values that mean nothing.
    virtual void solveColumn(double speedRpm, std::span<const double> depths, Layer layer,
                             std::span<Cell> cells, const std::stop_token& stop = {}) const = 0;

    /// The shallowest first.
    [[nodiscard]] virtual std::vector<StableBand> stableBands(double speedRpm, double maxDepth,
                                                              const std::stop_token& stop = {}) const = 0;
};

/// Throws UsageError for a solver that does not apply to the setup.
std::unique_ptr<Model> makeModel(const Setup& setup, const SolverChoice& choice = {});

/// The depth up to which every cut at this speed is stable, as far as `maxDepth`.
double limitAt(const Model& model, double speedRpm, double maxDepth, const std::stop_token& stop = {});

} // namespace chatter
