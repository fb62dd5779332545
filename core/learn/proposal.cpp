#include "core/learn/proposal.h"

#include "core/base/round_numbers.h"
#include "core/process/values.h"
#include "core/stability/judge_cuts.h"
#include "core/stability/model.h"
#include "core/stability/planning/cut_plan.h"
#include "core/wording/learn.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// A test is worth making if it is expected to raise the removal rate by this share.
constexpr double worthwhileGain = 0.015;

/// The machine's gears, or else round ones and those at which a cut was stable.
std::vector<double> proposedSpeeds(const Belief& belief, Interval range) {
    if (!belief.setup().machine.speedsRpm.empty()) {
        return gearsWithin(belief.setup().machine, range);
    }
    const double count = belief.monotonic() ? 500.0 : 120.0;
    const double step = roundedUp(std::max(range.high - range.low, 1.0) / count, {1.0, 2.0, 5.0});
    const double finest = std::min(step, 1.0);
    std::vector<double> speedsRpm{std::max(range.low, finest * std::floor(range.high / finest))};
    for (double steps = std::max(1.0, std::ceil(range.low / step)); steps * step < range.high; ++steps) {
        speedsRpm.push_back(steps * step);
    }
    for (const Observation& cut : belief.cuts()) {
        if (cut.outcome == Outcome::Stable && cut.speedRpm >= range.low && cut.speedRpm <= range.high &&
            speedsRpm.size() < 2 * static_cast<std::size_t>(count)) {
            speedsRpm.push_back(pointOf(cut).speedRpm);
        }
    }
    std::ranges::sort(speedsRpm);
    speedsRpm.erase(std::unique(speedsRpm.begin(), speedsRpm.end()), speedsRpm.end());
    return speedsRpm;
}

std::vector<double> proposedDepths(const Belief& belief, double deepest, double unit) {
    constexpr std::size_t ofWheel = 14;
    std::vector<double> depths = roundDepths(deepest, unit);
    if (!belief.monotonic()) {
        std::erase_if(depths, [left = depths.size()](double) mutable { return --left % ofWheel != 0; });
    }
    return depths;
}

struct Option {
    OperatingPoint point;
    double chance = 0.0;
    double worth = 0.0; ///< goes with the removal rate
    bool rash = false;  ///< for a test
};

/// All that the machine can cut, one speed after another.
std::vector<Option> optionsOf(const Belief& belief, std::span<const double> speedsRpm,
                              std::span<const double> depths, const std::stop_token& stop) {
    const Setup& setup = belief.setup();
    const Chances chances = belief.chances(setup, speedsRpm, depths, stop);
    std::vector<Option> options;
    for (std::size_t speed = 0; speed < speedsRpm.size(); ++speed) {
        const DepthLimits machine = depthLimits(setup, speedsRpm[speed]);
        const double deepest =
            std::min(machine.byPower.value_or(INFINITY), machine.byTorque.value_or(INFINITY));
        const double feed = feedSpeed(setup, speedsRpm[speed]);
        for (std::size_t row = 0; row < depths.size() && (row == 0 || depths[row] <= deepest); ++row) {
            const auto lighter =
                std::ranges::lower_bound(depths, depths[row] / violentExcess) - depths.begin();
            const double chance = chances.at(speed, row);
            const bool mayBeViolent =
                belief.monotonic() &&
                1.0 - chances.at(speed, static_cast<std::size_t>(lighter)) > violentRisk;
            options.push_back({{speedsRpm[speed], depths[row]},
                               chance,
                               depths[row] * (feed > 0.0 ? feed : 1.0),
                               chance < riskiestTest || mayBeViolent});
        }
    }
    return options;
}

/// No test is made at or past a cut that was on the verge of chatter: it would only be so again.
void ruleOutTried(std::vector<Option>& options, const Belief& belief, bool repeats) {
    // About what a spindle holds, and what parts two round depths.
    constexpr double sameSpeed = 0.015;
    constexpr double sameDepth = 0.03;
    for (std::size_t index = 0; index < belief.cuts().size(); ++index) {
        const Observation& cut = belief.cuts()[index];
        const bool verge = cut.outcome == Outcome::Transitional && belief.monotonic();
        if ((repeats && !verge) || !belief.fit().chances[index] ||
            setupFor(belief.setup(), cut).process != belief.setup().process) {
            continue;
        }
        const OperatingPoint made = pointOf(cut);
        for (Option& option : options) {
            const double deeper = option.point.depth / made.depth - 1.0;
            if (std::abs(option.point.speedRpm / made.speedRpm - 1.0) <= sameSpeed && deeper > -sameDepth &&
                (verge || deeper < sameDepth)) {
                option.rash = true;
            }
        }
    }
}

/// The best of each stretch of speeds that is this share wide to either side.
std::vector<Option> bestApart(std::vector<Option> safe) {
    constexpr std::size_t most = 5;
    constexpr double apart = 0.12;
    std::vector<Option> found;
    while (!safe.empty() && found.size() < most) {
        const Option best = std::ranges::max(
            safe, {}, [](const Option& option) { return std::pair(option.worth, option.chance); });
        found.push_back(best);
        std::erase_if(safe, [&](const Option& option) {
            return std::abs(std::log(option.point.speedRpm / best.point.speedRpm)) < apart;
        });
    }
    return found;
}

} // namespace

std::vector<double> roundDepths(double deepest, double unit) {
    constexpr double decades = 1e3;
    constexpr double finest = 0.02 * millimetre;
    constexpr double coarsest = 0.025;
    constexpr int digits = 6;
    std::vector<double> depths;
    for (double value = roundedDown(std::min(deepest / decades, finest) / unit, {1.0, 2.0, 5.0});
         value * unit < deepest;) {
        depths.push_back(value * unit);
        const double step = roundedDown(coarsest * value, {1.0, 2.0, 5.0});
        value = roundedToDigits(step * std::floor(value / step + 1.5), digits);
    }
    depths.push_back(deepest);
    return depths;
}

Proposal propose(const Belief& belief, const ProposalRange& range, const std::stop_token& stop) {
    const Setup& setup = belief.setup();
    const PlannedRange planned =
        plannedRange(setup, makeModel(setup)->traits(), range.speedsRpm, range.deepest);
    Proposal proposal{.speedsRpm = planned.speedsRpm};
    if (planned.speedsRpm.low > planned.speedsRpm.high) {
        proposal.doubts = {searchedSpeedsText(setup, planned.speedsRpm)};
        return proposal;
    }
    std::vector<Option> options = optionsOf(belief, proposedSpeeds(belief, planned.speedsRpm),
                                            proposedDepths(belief, planned.deepest, range.lengthUnit), stop);
    ruleOutTried(options, belief, range.repeats);
    const auto proposed = [&](const Option& option) {
        return ProposedCut{option.point, option.chance, machineLoad(setup, option.point)};
    };
    std::vector<Option> safe;
    std::ranges::copy_if(options, std::back_inserter(safe),
                         [](const Option& option) { return option.chance >= safeChance; });
    safe = bestApart(std::move(safe));
    const Option best = safe.empty() ? std::ranges::max(options, {}, &Option::chance) : safe.front();
    proposal.best = proposed(best);
    if (safe.empty()) {
        proposal.doubts.push_back(say::noCutIsSafe());
    } else {
        std::ranges::transform(std::span(safe).subspan(1), std::back_inserter(proposal.others), proposed);
    }
    const auto proves = [&](const Observation& cut) {
        return cut.outcome == Outcome::Stable && cut.depth >= best.point.depth;
    };
    if (!belief.monotonic() && std::ranges::none_of(belief.cuts(), proves)) {
        proposal.doubts.push_back(say::deeperThanAnyGround());
    }
    if (!range.speedsRpm || !range.deepest) {
        std::ranges::copy(planDoubts(setup, best.point.depth), std::back_inserter(proposal.doubts));
    }
    const double proved = safe.empty() ? 0.0 : best.worth;
    const auto expectedGain = [&](const Option& option) {
        return option.rash ? 0.0 : option.chance * (option.worth - proved);
    };
    if (const Option next = std::ranges::max(options, {}, expectedGain);
        expectedGain(next) > worthwhileGain * proved) {
        proposal.next = proposed(next);
    }
    return proposal;
}

} // namespace chatter
