#include "core/base/random.h"
#include "core/process/milling/milling.h"
#include "core/process/turning/turning.h"
#include "core/setup_file/setup_file.h"
#include "core/simulate/short_simulation.h"
#include "core/simulate/stepping.h"
#include "core/stability/finish/steady_cut.h"
#include "core/stability/model.h"
#include "tests/support/random_cutter.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <utility>

using namespace chatter;

namespace {

constexpr double deepest = 15.0 * millimetre;

/// 1 if the simulator disagrees with the solver, 0 if it agrees, and nothing if there is no limit to try.
std::optional<int> disagreement(const Setup& setup, double speedRpm, std::uint64_t seed) {
    const auto model = makeModel(setup, {Solver::Exact});
    const double limit = limitAt(*model, speedRpm, deepest);
    if (limit >= deepest || model->solve({speedRpm, 1.05 * limit}).stability != Stability::Unstable) {
        return std::nullopt;
    }
    const double below = runShortSimulation(setup, speedRpm, 0.9 * limit).value().growthRate;
    const double above = runShortSimulation(setup, speedRpm, 1.05 * limit).value().growthRate;
    if (below < 0.0 && above > 0.0) {
        return 0;
    }
    qWarning("seed %d: %.2f and %.2f /s, solved as %.2f and %.2f", static_cast<int>(seed), below, above,
             model->solve({speedRpm, 0.9 * limit}).growthRate.value(),
             model->solve({speedRpm, 1.05 * limit}).growthRate.value());
    return 1;
}

template <typename Draw>
void checkLimits(std::size_t usualCount, const Draw& draw) {
    int tried = 0;
    int wrong = 0;
    for (const std::uint64_t seed : test::seeds(usualCount)) {
        const test::CutterAtSpeed cut = draw(seed);
        if (const std::optional<int> found = disagreement(cut.setup, cut.speedRpm, seed)) {
            ++tried;
            wrong += *found;
        }
    }
    qInfo("%d of %d disagree", wrong, tried);
    QVERIFY(std::cmp_greater(tried, usualCount / 2));
    QCOMPARE(wrong, 0);
}

test::CutterAtSpeed randomLathe(std::uint64_t seed) {
    Random random(seed);
    Setup setup = loadSetup("turning-process-damping");
    setup.modes = {
        {Direction::X, random.uniform(150, 900), random.uniform(0.015, 0.05), random.uniform(4e6, 2e7)}};
    setup.process.as<Turning>().processDamping = seed % 3 == 0 ? 0.0 : random.uniform(0.5e5, 3e5);
    if (seed % 2 == 0) {
        setup.variation = {random.uniform(0.03, 0.2), random.uniform(0.3, 1.2)};
    }
    return {setup, random.uniform(800, 3000)};
}

/// Where the settled cut leaves the wall at the tool's tip, from the motion as each tooth passes it.
double simulatedWall(const Setup& setup, const OperatingPoint& point, double settling) {
    constexpr int steps = 4000;
    const Cutter cutter = cutterOf(setup);
    const double turn = 1.0 / spindleHz(point.speedRpm);
    const auto model = makeCutModel(setup, {.speedRpm = point.speedRpm, .depth = point.depth}, turn / steps);
    const bool up = cutter.direction == CutDirection::Up;
    std::vector<double> outwards(steps);
    const int total = steps * static_cast<int>(settling / turn + 4.0);
    for (int step = 0; step < total; ++step) {
        const Frame frame =
            model->step({.angle = twoPi * step / steps, .angleStep = twoPi / steps, .depth = point.depth});
        const double across = std::cos(cutter.feedAngle) * frame[6] - std::sin(cutter.feedAngle) * frame[5];
        outwards[static_cast<std::size_t>(step % steps)] = up ? across : -across;
    }
    double error = INFINITY;
    for (std::size_t tooth = 0; tooth < cutter.positions.size(); ++tooth) {
        const double at = ((up ? 2.0 : 3.0) * pi - cutter.positions[tooth]) / twoPi * steps;
        const auto before = static_cast<std::size_t>(at);
        const double moved =
            std::lerp(outwards[before % steps], outwards[(before + 1) % steps], at - std::floor(at));
        error = std::min(error, -moved - cutter.runoutAt(tooth, 0.0));
    }
    return error;
}

} // namespace

class SlicedCuttersTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void decaysBelowTheLimitAndGrowsAbove() { checkLimits(60, test::randomCutter); }

    void soDoesALathe() { checkLimits(24, randomLathe); }

    void soDoesAMillWhoseSpeedVaries() {
        checkLimits(8, [](std::uint64_t seed) {
            test::CutterAtSpeed cut = test::randomCutter(seed);
            Random random(seed + 1);
            cut.speedRpm = random.uniform(2500, 5000);
            cut.setup.variation = {random.uniform(0.03, 0.15),
                                   60.0 / cut.speedRpm * static_cast<double>(8 + seed % 8)};
            return cut;
        });
    }

    void leavesTheWallThatTheFormulaGives() {
        int tried = 0;
        int wrong = 0;
        for (const std::uint64_t seed : test::seeds(40)) {
            const auto [setup, speedRpm] = test::randomCutter(seed);
            const auto model = makeModel(setup, {Solver::Exact});
            const OperatingPoint point{speedRpm, 0.5 * limitAt(*model, speedRpm, deepest)};
            const SteadyCut cut = steadyCut(setup, point);
            if (cut.edgesLeave) {
                continue;
            }
            const double simulated =
                simulatedWall(setup, point, -10.0 / model->solve(point).growthRate.value());
            const double found = cut.wall.at(0).error;
            ++tried;
            if (std::abs(found - simulated) > std::max(0.5 * micrometre, 0.02 * std::abs(simulated))) {
                qWarning("seed %d: %.2f µm, simulated %.2f", static_cast<int>(seed), found / micrometre,
                         simulated / micrometre);
                ++wrong;
            }
        }
        qInfo("%d of %d disagree", wrong, tried);
        QVERIFY(tried > 24);
        QCOMPARE(wrong, 0);
    }
};

CHATTER_TEST(SlicedCuttersTest)
#include "sliced_cutters_test.moc"
