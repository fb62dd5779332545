#include "core/stability/chip/traits.h"

#include "core/base/error.h"
#include "core/stability/chip/averaged_loop.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Far past any cut. The limit of a real wheel's grits runs to metres.
constexpr double deepest = 100.0;
/// The first view, where the setup names no machine: speeds that lathes and milling spindles reach.
constexpr double usualLatheRpm = 4000.0;
constexpr double usualSpindleRpm = 25'000.0;
constexpr double speedSpan = 5.0;

/// Up to two significant digits, the second 0 or 5.
double roundUp(double value) {
    const double step = 0.5 * std::pow(10.0, std::floor(std::log10(value)));
    return step * std::ceil(value / step);
}

/// The widest pocket lies where the edges pass at the frequency of the weakest mode.
Interval firstSpeeds(const Setup& setup, const chip::Plant& plant) {
    constexpr double pastPocket = 1.5;
    const double resonance = std::max(plant.peak().omega, 0.1 * plant.structure().highestResonance());
    const double pocketRpm = resonance / angularSpeed(1.0) / plant.edges().count();
    const double usual = std::holds_alternative<Turning>(setup.process) ? usualLatheRpm : usualSpindleRpm;
    const double lowest = setup.machine.minRpm.value_or(0.0);
    double top = std::min(roundUp(pastPocket * pocketRpm), setup.machine.maxRpm.value_or(usual));
    if (top <= lowest) {
        top = setup.machine.maxRpm.value_or(speedSpan * lowest);
    }
    return {lowest < top ? std::max(lowest, top / speedSpan) : top / speedSpan, top};
}

std::vector<Layer> layersOf(const Setup& setup, const Cutter& cutter, Solver solver) {
    const bool turning = std::holds_alternative<Turning>(setup.process);
    if (solver == Solver::Exact && !turning) {
        return {Layer::Class, Layer::Multiplier, Layer::Growth, Layer::Frequency};
    }
    if (setup.responses.empty() && (turning || (solver == Solver::ZeroOrder && !cutter.pitchScatter))) {
        return {Layer::Class, Layer::Growth, Layer::Frequency, Layer::GainMargin};
    }
    return {Layer::Class, Layer::Frequency, Layer::GainMargin};
}

} // namespace

ModelTraits chipTraits(const Setup& setup, Solver solver) {
    const bool turning = std::holds_alternative<Turning>(setup.process);
    const bool grits = std::holds_alternative<GritRegeneration>(setup.process);
    // Times the lowest limit. A lathe's lobes are close, and their peaks low.
    const double height = turning ? 4.0 : 8.0;
    const chip::Plant plant(setup);
    const Interval speeds = firstSpeeds(setup, plant);
    const double depth = height * chip::AveragedLoop(plant, speeds.high).lowestLimit();
    return {.depthName = grits ? "Width of cut" : "Depth of cut",
            .layers = layersOf(setup, plant.edges().cutter(), solver),
            .deepest = deepest,
            .speedsRpm = speeds,
            .depths = {0.0, roundUp(std::min(depth, deepest / 10.0))},
            .solver = solver,
            .periodic = solver == Solver::Exact && !turning};
}

void checkCut(const ModelTraits& traits, const OperatingPoint& point) {
    if (!solvableSpeed(point.speedRpm)) {
        throw UsageError(
            fmt::format("A speed of {:g} rpm cannot be solved. Give one from {:g} to {:.0f} rpm.",
                        point.speedRpm, solvableRpm.low, solvableRpm.high));
    }
    if (!(point.depth > 0.0 && point.depth < traits.deepest)) {
        throw UsageError(fmt::format("A cut of {:g} mm is impossible. Give one between 0 and {:.0f} mm.",
                                     point.depth / millimetre, traits.deepest / millimetre));
    }
}

} // namespace chatter
