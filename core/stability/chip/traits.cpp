#include "core/stability/chip/traits.h"

#include "core/base/error.h"
#include "core/process/machine_load.h"
#include "core/process/process_kind.h"
#include "core/stability/chip/averaged_loop.h"
#include "core/wording/stability.h"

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
    const double resonance =
        std::max(plant.peak().bound > 0.0 ? plant.peak().omega : naturalFrequency(weakestResonance(setup)),
                 0.1 * plant.structure().highestResonance());
    const double pocketRpm = resonance / angularSpeed(1.0) / plant.edges().count();
    const double usual =
        plant.edges().cutter().contact == ContactKind::Continuous ? usualLatheRpm : usualSpindleRpm;
    const double lowest = setup.machine.minRpm.value_or(0.0);
    double top = std::min(roundUp(pastPocket * pocketRpm), topSpeedRpm(setup.machine).value_or(usual));
    if (top <= lowest) {
        top = topSpeedRpm(setup.machine).value_or(speedSpan * lowest);
    }
    return {lowest < top ? std::max(lowest, top / speedSpan) : top / speedSpan, top};
}

bool hasMultipliers(const Cutter& cutter, Solver solver) {
    return solver == Solver::Exact &&
           (cutter.contact != ContactKind::Continuous || cutter.variation.active());
}

std::vector<Layer> layersOf(const Cutter& cutter, Solver solver) {
    const bool continuous = cutter.contact == ContactKind::Continuous;
    std::vector layers{Layer::Class, Layer::Frequency, Layer::GainMargin};
    if (hasMultipliers(cutter, solver)) {
        layers = {Layer::Class, Layer::Multiplier, Layer::Growth, Layer::Frequency};
    } else if (cutter.responses.empty() &&
               (continuous ||
                (solver == Solver::ZeroOrder && !cutter.pitchScatter && chip::hasOneMeanForce(cutter)))) {
        layers = {Layer::Class, Layer::Growth, Layer::Frequency, Layer::GainMargin};
    }
    if (cutter.contact == ContactKind::Teeth && !cutter.variation.active()) {
        layers.push_back(Layer::WallError);
    }
    return layers;
}

} // namespace

ModelTraits chipTraits(const Setup& setup, Solver solver) {
    const bool continuous = engagementOf(setup).contact == ContactKind::Continuous;
    // Times the lowest limit. A lathe's lobes are close, and their peaks low.
    const double height = continuous ? 4.0 : 8.0;
    const chip::Plant plant(setup);
    const Interval speeds = firstSpeeds(setup, plant);
    const double depth = height * chip::AveragedLoop(plant, speeds.high).lowestLimit();
    return {.depthIsWidth = setup.process.kind().depthIsWidth,
            .layers = layersOf(plant.edges().cutter(), solver),
            .deepest = deepestCut(plant.edges().cutter()),
            .speedsRpm = speeds,
            .depths = {0.0, std::min(roundUp(std::min(depth, deepest / 10.0)),
                                     deepestCut(plant.edges().cutter()))},
            .solver = solver,
            .periodic = hasMultipliers(plant.edges().cutter(), solver)};
}

double deepestCut(const Cutter& cutter) {
    return std::min(deepest, cutter.meetingHeight());
}

void checkCut(const Cutter& cutter, const OperatingPoint& point) {
    if (!solvableSpeed(point.speedRpm)) {
        throw UsageError(say::unsolvableSpeed(point.speedRpm, solvableRpm.low, solvableRpm.high));
    }
    if (point.depth >= cutter.meetingHeight()) {
        throw UsageError(say::edgesMeet({point.depth}, {cutter.meetingHeight()}));
    }
    if (!(point.depth > 0.0 && point.depth < deepest)) {
        throw UsageError(say::impossibleCut({point.depth}, {deepest}));
    }
}

} // namespace chatter
