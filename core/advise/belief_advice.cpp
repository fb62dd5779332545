#include "core/advise/belief_advice.h"

#include "core/advise/speed_rule.h"
#include "core/learn/chance_chart.h"
#include "core/learn/doubts.h"
#include "core/learn/proposal.h"
#include "core/process/process_kind.h"
#include "core/wording/learn.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr std::size_t mostLikelySpeeds = 4;
/// Below this chance at its best speed, a cut is told to become lighter too.
constexpr double worthTrying = 0.5;
/// Another speed must then remove this much more than the present one can.
constexpr double worthChanging = 1.1;

struct LikelySpeed {
    double speedRpm = 0.0;
    double chance = 0.0;
    double safeDepth = 0.0;
};

std::vector<LikelySpeed> likelySpeeds(const Belief& belief, std::span<const double> speedsRpm, double depth,
                                      const std::stop_token& stop) {
    constexpr double deepestNamed = 4.0;
    std::vector<double> depths = roundDepths(deepestNamed * depth, millimetre);
    const auto present = static_cast<std::size_t>(std::ranges::lower_bound(depths, depth) - depths.begin());
    depths[present] = depth;
    const Chances chances = belief.chances(belief.setup(), speedsRpm, depths, stop);
    std::vector<LikelySpeed> all;
    for (std::size_t speed = 0; speed < speedsRpm.size(); ++speed) {
        const DepthLimits machine = depthLimits(belief.setup(), speedsRpm[speed]);
        const double deepest =
            std::min(machine.byPower.value_or(INFINITY), machine.byTorque.value_or(INFINITY));
        LikelySpeed& likely =
            all.emplace_back(speedsRpm[speed], depth <= deepest ? chances.at(speed, present) : 0.0);
        for (std::size_t row = 0;
             row < depths.size() && depths[row] <= deepest && chances.at(speed, row) >= safeChance; ++row) {
            likely.safeDepth = depths[row];
        }
    }
    return all;
}

/// The best few, no two of them at one speed.
template <typename Merit>
std::vector<LikelySpeed> bestSpeeds(std::vector<LikelySpeed> all, const Merit& merit) {
    std::vector<LikelySpeed> best;
    while (!all.empty() && best.size() < mostLikelySpeeds) {
        best.push_back(std::ranges::max(all, {}, merit));
        std::erase_if(all, [&](const LikelySpeed& other) {
            return std::abs(other.speedRpm / best.back().speedRpm - 1.0) < 2.0 * speedUncertainty;
        });
    }
    return best;
}

} // namespace

std::vector<Observation> observationsOf(const ChatteringCut& cut, double depth) {
    std::vector<Observation> cuts = cut.earlier;
    cuts.push_back({.outcome = Outcome::Chatter,
                    .judge = Judge::Detector,
                    .speedRpm = cut.speedRpm,
                    .chatterHz = cut.chatterHz > 0.0 ? std::optional(cut.chatterHz) : std::nullopt});
    for (Observation& each : cuts) {
        each.depth = cut.depth && each.depth ? *each.depth : depth;
    }
    return cuts;
}

Advice adviseByBelief(const Belief& belief, const ChatteringCut& cut, double depth,
                      const std::stop_token& stop) {
    // Of two speeds that are about as likely, the nearer changes the tool's life and the cycle less.
    constexpr double priceOfDistance = 0.08;
    const double presentRpm = cut.speedRpm.value();
    const std::vector<LikelySpeed> all = likelySpeeds(belief, settableSpeeds(cut), depth, stop);
    std::vector<LikelySpeed> best = bestSpeeds(all, [&](const LikelySpeed& likely) {
        return likely.chance * (1.0 - priceOfDistance * std::abs(std::log(likely.speedRpm / presentRpm)));
    });
    // If the cut has to become lighter anyway, it is the safe depth that counts. Control can only change
    // speeds.
    const LikelySpeed present = likelySpeeds(belief, {&presentRpm, 1}, depth, stop).front();
    if (cut.depth && cut.reachableRpm.empty() && !best.empty() && best.front().chance < worthTrying) {
        const auto removal = [](const LikelySpeed& likely) { return likely.safeDepth * likely.speedRpm; };
        best = bestSpeeds(all, removal);
        if (removal(best.front()) < worthChanging * removal(present)) {
            best.clear();
        }
    }
    Advice advice{.chatterHz = cut.chatterHz,
                  .presentRpm = presentRpm,
                  .depthIsWidth = belief.setup().process.kind().depthIsWidth,
                  .setupNote = isContradicted(belief) ? say::cutsDisagree() : Message(),
                  .code = std::string(advice_code::changeSpeed)};
    for (const LikelySpeed& likely : best) {
        advice.speedsRpm.push_back(likely.speedRpm);
        advice.chances.push_back(likely.chance);
        if (cut.depth && likely.safeDepth > 0.0 && advice.safeDepths.size() + 1 == advice.chances.size()) {
            advice.safeDepths.push_back(likely.safeDepth);
        }
    }
    if (best.empty()) {
        advice.code = advice_code::noSpeedInLimits;
        advice.note = all.empty() ? say::noSpeedIsLeft() : say::stayAtThisSpeed();
        best = {present};
    }
    if (const LikelySpeed& first = best.front();
        cut.depth && first.safeDepth > 0.0 && first.safeDepth < depth) {
        advice.depth = first.chance < worthTrying ? std::optional(first.safeDepth) : std::nullopt;
        advice.safeWidth = safeWidth(belief, {first.speedRpm, depth}, stop);
    }
    return advice;
}

} // namespace chatter
