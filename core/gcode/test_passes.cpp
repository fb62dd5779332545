#include "core/gcode/test_passes.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// The deepest at this speed that is no deeper, and that `propose` would not call rash.
std::optional<TestPass> tempered(const Belief& belief, const OperatingPoint& wanted, double unit,
                                 const std::stop_token& stop) {
    const std::vector<double> depths = roundDepths(wanted.depth, unit);
    const Chances chances = belief.chances(belief.setup(), {&wanted.speedRpm, 1}, depths, stop);
    for (std::size_t row = depths.size(); row-- > 0 && !stop.stop_requested();) {
        const auto lighter = std::ranges::lower_bound(depths, depths[row] / violentExcess) - depths.begin();
        if (chances.at(0, row) >= riskiestTest &&
            1.0 - chances.at(0, static_cast<std::size_t>(lighter)) <= violentRisk) {
            return TestPass{{wanted.speedRpm, depths[row]}, chances.at(0, row)};
        }
    }
    return std::nullopt;
}

/// Two cuts that are nearer than this tell the same.
bool tellsTheSame(const OperatingPoint& one, const OperatingPoint& other) {
    constexpr double speedsApart = 0.02;
    constexpr double depthsApart = 0.15;
    return std::abs(std::log(one.speedRpm / other.speedRpm)) < speedsApart &&
           std::abs(std::log(one.depth / other.depth)) < depthsApart;
}

Observation supposedCut(const OperatingPoint& point, bool stable) {
    Observation cut;
    cut.outcome = stable ? Outcome::Stable : Outcome::Chatter;
    cut.speedRpm = point.speedRpm;
    cut.depth = point.depth;
    return cut;
}

} // namespace

std::vector<TestPass> laterPasses(const Belief& belief, const LearningOptions& options, const TestPass& first,
                                  const ProposalRange& range, std::size_t count,
                                  const std::stop_token& stop) {
    constexpr double evenChance = 0.5;
    constexpr std::size_t triesForEach = 3;
    std::vector<TestPass> passes{first};
    std::vector<Observation> cuts = belief.cuts();
    cuts.push_back(supposedCut(first.point, first.chance >= evenChance));
    for (std::size_t tries = triesForEach * count;
         tries > 0 && passes.size() <= count && cuts.size() <= maxLearntCuts; --tries) {
        const Belief supposed(belief.setup(), cuts, options, stop);
        if (stop.stop_requested()) {
            break;
        }
        const std::optional<ProposedCut> next = propose(supposed, range, stop).next;
        if (!next || stop.stop_requested()) {
            break;
        }
        const std::optional<TestPass> pass = tempered(belief, next->point, range.lengthUnit, stop);
        const auto isLike = [&](const TestPass& other) {
            return tellsTheSame(pass.value().point, other.point);
        };
        if (pass && pass->chance < safeChance && std::ranges::none_of(passes, isLike)) {
            passes.push_back(*pass);
            const double chance = supposed.chancesOf({supposedCut(pass->point, true)}).front();
            cuts.push_back(supposedCut(pass->point, chance >= evenChance));
        } else {
            // Turns the search to other speeds.
            cuts.push_back(supposedCut(next->point, false));
        }
    }
    passes.erase(passes.begin());
    std::ranges::stable_sort(passes, std::greater(), &TestPass::chance);
    return passes;
}

} // namespace chatter
