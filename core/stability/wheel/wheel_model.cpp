#include "core/stability/wheel/wheel_model.h"

#include "core/base/error.h"
#include "core/dynamics/weakest_mode.h"
#include "core/process/wheel/wheel.h"
#include "core/stability/solvable_speed.h"
#include "core/stability/wheel/bands.h"
#include "core/stability/wheel/count.h"
#include "core/stability/wheel/locus.h"
#include "core/stability/wheel/margins.h"
#include "core/stability/wheel/roots.h"
#include "core/wording/stability.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace chatter {
namespace {

using namespace wheel;

/// Bounds the work at one point. On a wheel of 100 mm radius it is reached at a depth of 5 nm.
constexpr double maxWaves = 20'000.0;
constexpr double minusInfinity = -std::numeric_limits<double>::infinity();

/// The nearest of 1, 1.5, 2, 3, 4, 5 and 7.5 times a power of ten.
double roundFigure(double value) {
    const double decade = std::pow(10.0, std::floor(std::log10(value)));
    return decade * std::ranges::min({1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.5, 10.0}, {}, [&](double figure) {
               return std::abs(std::log(figure * decade / value));
           });
}

double depthOfArc(const WheelRegeneration& wheel, double arc) {
    return wheel.radius * (1.0 - std::cos(arc));
}

/// The stable band lies where the contact arc is half a wave of the weakest mode. The first view follows it
/// up to the fastest or the deepest cut that is usual, whichever comes first.
ModelTraits wheelTraits(const WheelRegeneration& wheel, const std::vector<Mode>& modes) {
    constexpr double topSurfaceSpeed = 52.0; // m/s
    constexpr double depthPerWidth = 1.5;
    constexpr double depthPerRadius = 0.3;
    constexpr double followed = 0.85; // of the top speed, where the band leaves the view
    const double arcPerRpm = followed * pi * spindleHz(1.0) / weakestMode(modes).frequencyHz;
    const double deepest = std::min(depthPerWidth * wheel.width, depthPerRadius * wheel.radius);
    const double arc = std::min(contactAngle(wheel, deepest),
                                arcPerRpm * topSurfaceSpeed / wheel.radius / angularSpeed(1.0));
    const double topRpm = roundFigure(arc / arcPerRpm);
    return {.layers = {Layer::Class, Layer::Growth, Layer::Waves, Layer::Frequency, Layer::GainMargin,
                       Layer::PhaseMargin},
            .banded = true,
            .deepest = wheel.radius,
            .speedsRpm = {topRpm / 10.0, topRpm},
            .depths = {0.0, roundFigure(depthOfArc(wheel, arc))}};
}

/// Solves the cells of a column in turn, each starting from what the last one found.
class ColumnSolver {
public:
    ColumnSolver(Layer layer, double speedRpm) : layer_(layer), speedRpm_(speedRpm) {}

    Cell solve(const Loop& loop) {
        const Classification found = classify(loop, growingWaves_);
        growingWaves_ = found.waves;
        return {found.stability, static_cast<float>(value(loop, found.stability))};
    }

private:
    double value(const Loop& loop, Stability stability) {
        if (layer_ == Layer::Class) {
            return std::nan("");
        }
        if (layer_ == Layer::GainMargin && stability == Stability::InfinitelyUnstable) {
            return minusInfinity;
        }
        if (layer_ == Layer::GainMargin || layer_ == Layer::PhaseMargin) {
            const double likely = margin_ ? margin_->waves : growingWaves_;
            margin_ = layer_ == Layer::GainMargin ? gainMargin(loop, likely) : phaseMargin(loop, likely);
            return margin_ ? margin_->value : std::nan("");
        }
        root_ = rightmostRoot(loop, root_);
        if (!root_) {
            return std::nan("");
        }
        if (layer_ == Layer::Growth) {
            return root_->real() * angularSpeed(speedRpm_);
        }
        return layer_ == Layer::Waves ? std::round(root_->imag()) : root_->imag() * spindleHz(speedRpm_);
    }

    Layer layer_;
    double speedRpm_;
    int growingWaves_ = 0;
    std::optional<Complex> root_;
    std::optional<Margin> margin_;
};

class WheelModel final : public Model {
public:
    WheelModel(const WheelRegeneration& wheel, const std::vector<Mode>& modes)
        : wheel_(wheel),
          modes_(modes),
          traits_(wheelTraits(wheel, modes)),
          shallowest_(depthOfArc(wheel, twoPi / maxWaves)) {}

    [[nodiscard]] const ModelTraits& traits() const override { return traits_; }

    [[nodiscard]] PointResult solve(const OperatingPoint& point) const override {
        check(point);
        const std::vector<ScaledMode> modes = scaledModes(modes_, point.speedRpm);
        const Loop loop(wheel_, modes, point.speedRpm, point.depth);
        PointResult result;
        result.stability = classify(loop, 0).stability;
        result.unstableRoots = std::max(0, countRoots(loop, 0.0).roots);
        if (const std::optional<Complex> root = rightmostRoot(loop)) {
            result.growthRate = root->real() * angularSpeed(point.speedRpm);
            result.chatterHz = root->imag() * spindleHz(point.speedRpm);
            result.waves = static_cast<int>(std::lround(root->imag()));
            result.precession = root->imag() - *result.waves;
        }
        if (result.stability == Stability::InfinitelyUnstable) {
            result.gainMarginDb = minusInfinity;
        } else if (const std::optional<Margin> margin = gainMargin(loop)) {
            result.gainMarginDb = margin->value;
        }
        if (const std::optional<Margin> margin = phaseMargin(loop)) {
            result.phaseMarginDeg = margin->value;
            result.dampingEstimate = margin->value / 100.0;
        }
        return result;
    }

    [[nodiscard]] NyquistPlot nyquist(const OperatingPoint& point) const override {
        check(point);
        const std::vector<ScaledMode> modes = scaledModes(modes_, point.speedRpm);
        return nyquistPlot(Loop(wheel_, modes, point.speedRpm, point.depth), point.speedRpm);
    }

    void solveColumn(double speedRpm, std::span<const double> depths, Layer layer, std::span<Cell> cells,
                     const std::stop_token& /*stop*/) const override {
        const std::vector<ScaledMode> modes = scaledModes(modes_, speedRpm);
        ColumnSolver solver(layer, speedRpm);
        for (std::size_t i = 0; i < depths.size(); ++i) {
            const bool possible =
                solvableSpeed(speedRpm) && depths[i] >= shallowest_ && depths[i] < wheel_.radius;
            cells[i] = possible ? solver.solve(Loop(wheel_, modes, speedRpm, depths[i]))
                                : Cell{Stability::Undecided, NAN};
        }
    }

    [[nodiscard]] std::vector<StableBand> stableBands(double speedRpm, double maxDepth,
                                                      const std::stop_token& /*stop*/) const override {
        const double deepest = std::min(maxDepth, std::nextafter(wheel_.radius, 0.0));
        check({speedRpm, deepest});
        return wheel::stableBands(wheel_, modes_, speedRpm, {shallowest_, deepest});
    }

private:
    void check(const OperatingPoint& point) const {
        if (!solvableSpeed(point.speedRpm)) {
            throw UsageError(say::unsolvableWheelSpeed(point.speedRpm, solvableRpm.low, solvableRpm.high));
        }
        if (point.depth >= wheel_.radius) {
            throw UsageError(say::deeperThanWheel({point.depth}, {wheel_.radius}));
        }
        if (!(point.depth >= shallowest_)) {
            throw UsageError(say::tooShallow({point.depth}, {shallowest_}));
        }
    }

    WheelRegeneration wheel_;
    std::vector<Mode> modes_;
    ModelTraits traits_;
    double shallowest_;
};

} // namespace

std::unique_ptr<Model> makeWheelModel(const Setup& setup) {
    if (setup.modes.empty()) {
        throw Error("The setup has no mode of vibration. Add a [[mode]] table.");
    }
    return std::make_unique<WheelModel>(setup.process.as<WheelRegeneration>(), setup.modes);
}

} // namespace chatter
