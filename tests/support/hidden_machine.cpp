#include "tests/support/hidden_machine.h"

#include "core/base/random.h"
#include "core/dynamics/weakest_mode.h"
#include "core/process/milling/milling.h"
#include "core/process/predicted_modes.h"
#include "core/stability/chart.h"

#include <algorithm>
#include <cmath>

namespace chatter::test {
namespace {

double evenInLogarithm(Random& random, double low, double high) {
    return low * std::pow(high / low, random.uniform(0.0, 1.0));
}

Milling someEndMill(Random& random) {
    Milling milling{.teeth = static_cast<int>(2 + random.bits() % 3),
                    .diameter = random.uniform(10.0, 20.0) * millimetre,
                    .direction = random.bits() % 3 == 0 ? CutDirection::Up : CutDirection::Down,
                    .kt = random.uniform(600.0, 1800.0) * newtonPerMm2,
                    .feedPerTooth = 0.08 * millimetre,
                    .helices = {random.uniform(30.0, 45.0) * degree}};
    milling.radialDepth = milling.diameter * std::min(1.0, random.uniform(0.2, 1.15));
    milling.kn = milling.kt * random.uniform(0.25, 0.45);
    return milling;
}

/// Other coefficients, and a mode well away from the weakest, with 15 to 60 % of its peak, in x, y or both.
void hideMore(Setup& truth, Random& random) {
    auto& milling = truth.process.as<Milling>();
    milling.kt *= random.uniform(0.7, 1.3);
    milling.kn *= random.uniform(0.7, 1.3);
    const Mode weakest = weakestMode(truth.modes);
    const double apart = random.uniform(1.35, 2.4);
    Mode extra{.frequencyHz = weakest.frequencyHz * (random.bits() % 2 == 0 ? apart : 1.0 / apart),
               .dampingRatio = random.uniform(0.02, 0.05)};
    extra.stiffness =
        weakest.stiffness * weakest.dampingRatio / (extra.dampingRatio * evenInLogarithm(random, 0.15, 0.6));
    const std::uint64_t directions = 1 + random.bits() % 3;
    for (const Direction direction : {Direction::X, Direction::Y}) {
        if (((directions >> indexOf(direction)) & 1U) != 0) {
            extra.direction = direction;
            truth.modes.push_back(extra);
        }
    }
}

ProposalRange someRange(const Milling& milling, Random& random) {
    const double top = 1000.0 * std::round(random.uniform(8.0, 20.0));
    return {Interval{top / 3.0, top}, 2.0 * milling.diameter};
}

/// The highest product of speed and stable depth.
double trueBest(const Model& model, const ProposalRange& range) {
    const GridAxis speeds{range.speedsRpm.value().low, range.speedsRpm.value().high, 400};
    double best = 0.0;
    for (std::size_t i = speeds.count; i-- > 0 && speeds.at(i) * range.deepest.value() > best;) {
        best = std::max(best, speeds.at(i) * limitAt(model, speeds.at(i), range.deepest.value()));
    }
    return best;
}

/// Counts the deepest safe cut at each speed, unless it is as deep as any.
void checkSafeCuts(const Belief& belief, std::span<const double> speedsRpm, std::span<const double> limits,
                   double deepest, Lesson& lesson) {
    const std::vector<double> depths = roundDepths(deepest, millimetre);
    const Chances chances = belief.chances(belief.setup(), speedsRpm, depths);
    for (std::size_t speed = 0; speed < speedsRpm.size(); ++speed) {
        std::size_t row = 0;
        while (row < depths.size() && chances.at(speed, row) >= safeChance) {
            ++row;
        }
        if (row > 0 && row < depths.size()) {
            ++lesson.calledSafe;
            lesson.wereSafe += depths[row - 1] < limits[speed] ? 1 : 0;
        }
    }
}

} // namespace

HiddenMachine machineWithTypedModes(std::uint64_t seed) {
    Random random(seed);
    const Milling milling = someEndMill(random);
    Mode mode{.frequencyHz = evenInLogarithm(random, 500.0, 2000.0),
              .dampingRatio = random.uniform(0.02, 0.05),
              .stiffness = evenInLogarithm(random, 5e6, 2e7)};
    Setup believed{.modes = {mode, mode}, .process = milling};
    believed.modes.back().direction = Direction::Y;
    believed.uncertainty = {.frequency = 0.2, .damping = 0.5, .cutting = 0.3, .stiffness = 0.5};
    Setup truth = believed;
    for (Mode& each : truth.modes) {
        each.frequencyHz *= random.uniform(0.8, 1.2);
        each.dampingRatio *= random.uniform(0.5, 1.5);
        each.stiffness *= random.uniform(0.5, 1.5);
    }
    hideMore(truth, random);
    return {believed, truth, someRange(milling, random)};
}

HiddenMachine machineWithToolAlone(std::uint64_t seed) {
    Random random(seed);
    const Milling milling = someEndMill(random);
    Setup believed{.process = milling};
    believed.tool.stickOut = milling.diameter * random.uniform(3.0, 6.0);
    believed.tool.fluteLength = 2.5 * milling.diameter;
    believed.tool.holder = static_cast<ToolHolder>(random.bits() % 4);
    believed.tool.spindle =
        std::array{SpindleKind::Taper30, SpindleKind::Taper40, SpindleKind::Taper50}.at(random.bits() % 3);
    believed = withPredictedModes(believed);
    Setup truth = believed;
    truth.modes = drawnModes(believed, random);
    // No beam is quite the tool.
    for (Mode& each : truth.modes) {
        each.frequencyHz *= random.uniform(0.95, 1.05);
        each.stiffness *= random.uniform(0.8, 1.2);
    }
    hideMore(truth, random);
    return {believed, truth, someRange(milling, random)};
}

std::vector<Lesson> learnByCutting(const HiddenMachine& machine, std::size_t cuts, double wrongVerdicts,
                                   std::uint64_t seed) {
    const std::unique_ptr<Model> model = makeModel(machine.truth);
    const double most = trueBest(*model, machine.range);
    std::vector<double> speedsRpm;
    std::vector<double> limits;
    for (const GridAxis some{machine.range.speedsRpm.value().low, machine.range.speedsRpm.value().high, 30};
         speedsRpm.size() < some.count;) {
        speedsRpm.push_back(some.at(speedsRpm.size()));
        limits.push_back(limitAt(*model, speedsRpm.back(), machine.range.deepest.value()));
    }
    Random slips(~seed);
    std::vector<Observation> made;
    std::vector<Lesson> lessons;
    while (lessons.size() <= cuts) {
        const Belief belief(machine.believed, made);
        const Proposal proposal = propose(belief, machine.range);
        const ProposedCut best = proposal.best.value();
        const bool stable = model->solve(best.point).stability == Stability::Stable;
        lessons.push_back({best, stable, stable ? best.point.speedRpm * best.point.depth / most : 0.0});
        checkSafeCuts(belief, speedsRpm, limits, machine.range.deepest.value(), lessons.back());
        if (!proposal.next) {
            lessons.resize(cuts + 1, lessons.back());
            break;
        }
        const PointResult result = model->solve(proposal.next->point);
        const bool chatters = result.stability != Stability::Stable;
        const bool heard = chatters != (slips.uniform(0.0, 1.0) < wrongVerdicts);
        made.push_back({.outcome = heard ? Outcome::Chatter : Outcome::Stable,
                        .speedRpm = proposal.next->point.speedRpm,
                        .depth = proposal.next->point.depth,
                        .chatterHz = heard && chatters ? result.chatterHz : std::nullopt});
    }
    return lessons;
}

} // namespace chatter::test
