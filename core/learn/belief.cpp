#include "core/learn/belief.h"

#include "core/base/error.h"
#include "core/base/random.h"
#include "core/base/statistics.h"
#include "core/learn/evidence.h"
#include "core/learn/machines.h"
#include "core/learn/model_error.h"
#include "core/learn/sampler.h"
#include "core/process/engagement.h"
#include "core/stability/judge_cuts.h"
#include "core/stability/solvable_speed.h"
#include "core/wording/learn.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace chatter {
namespace {

/// Cuts with the same settings.
struct SameSettings {
    Setup setup;
    std::vector<std::size_t> members;
};

std::vector<SameSettings> bySettings(const Setup& setup, const std::vector<Observation>& cuts) {
    std::vector<SameSettings> groups;
    for (std::size_t i = 0; i < cuts.size(); ++i) {
        const auto found = std::ranges::find(groups, cuts[i].settings, [&](const SameSettings& group) {
            return cuts[group.members.front()].settings;
        });
        if (found != groups.end()) {
            found->members.push_back(i);
            continue;
        }
        try {
            groups.push_back({setupFor(setup, cuts[i]), {i}});
        } catch (const Error&) {
            checkCutsFit(setup, cuts);
            throw;
        }
    }
    return groups;
}

bool teaches(const Observation& cut, bool wheel) {
    // A wheel's chatter can take minutes to grow, so a detector's quiet stretch shows nothing.
    const bool tooEarly = wheel && cut.judge == Judge::Detector && cut.outcome == Outcome::Stable;
    return cut.outcome != Outcome::Air && cut.outcome != Outcome::Unknown && !tooEarly && cut.depth > 0.0 &&
           solvableSpeed(cut.speedRpm.value_or(0.0));
}

bool sameStructure(const Setup& setup, const Setup& cutting) {
    return cutting.modes == setup.modes && cutting.variation == setup.variation &&
           (!setup.tool.stickOut || cutting.tool.stickOut == setup.tool.stickOut);
}

std::shared_ptr<const learn::Contact> contactOf(const Setup& setup) {
    return engagementOf(setup).contact == ContactKind::Dulling ? learn::makeWheelContact(setup)
                                                               : learn::makeLobeContact({&setup, 1});
}

std::vector<double> speedsOf(const std::vector<Observation>& cuts) {
    std::vector<double> speedsRpm;
    for (const Observation& cut : cuts) {
        if (teaches(cut, false)) {
            speedsRpm.push_back(pointOf(cut).speedRpm);
        }
    }
    return speedsRpm;
}

} // namespace

struct Belief::State {
    State(const Setup& given, std::vector<Observation> observed, const LearningOptions& options,
          const std::stop_token& stop)
        : setup(given),
          cuts(std::move(observed)),
          prior(setup, options.unforeseenPeak),
          contact(options.engagements.empty() ? contactOf(setup)
                                              : learn::makeLobeContact(options.engagements)),
          correction(prior.cuttingSpread(), learn::modelErrorOf(setup, prior, *contactOf(setup), stop),
                     speedsOf(cuts)) {}

    [[nodiscard]] learn::CutGroup groupFor(const Setup& cutting) const {
        const Engagement engagement = engagementOf(cutting);
        const std::optional<double> own = engagementOf(setup).sweptWidth;
        const bool widths = engagement.contact == ContactKind::Teeth && own && engagement.sweptWidth;
        return {.contact = cutting.process == setup.process ? contact : contactOf(cutting),
                .narrowing = widths ? std::log(*engagement.sweptWidth / *own) : 0.0,
                .edges = engagement.edges};
    }

    [[nodiscard]] std::vector<double> chancesOf(const learn::CutGroup& group) const {
        std::vector<OperatingPoint> points;
        std::ranges::transform(group.cuts, std::back_inserter(points), pointOf);
        return learn::pointChances(machines, {*group.contact, correction, group.narrowing}, points);
    }

    void draw(const learn::Evidence& evidence, std::uint64_t seed, const std::stop_token& stop) {
        Random seeds(~seed);
        for (const learn::Unknowns& unknowns : learn::sample(prior, correction, evidence, seed, stop)) {
            const auto own = std::span(unknowns).subspan(prior.size());
            machines.push_back(
                {prior.draw(unknowns), correction.terms(own), {own.begin(), own.end()}, seeds.bits()});
        }
    }

    void measureFit(const learn::Evidence& evidence) {
        constexpr std::size_t stride = 8;
        std::vector<double> roughness;
        std::vector<double> scatters;
        std::vector<double> factors;
        std::vector<double> explained;
        for (std::size_t i = 0; i < machines.size(); i += stride) {
            const std::vector<float> tones = evidence.tonesExplained(machines[i].draw);
            fit.tones = tones.size();
            explained.push_back(std::reduce(tones.begin(), tones.end(), 0.0));
            roughness.push_back(machines[i].terms.roughness);
            scatters.push_back(machines[i].terms.scatter);
            factors.push_back(correction.cuttingFactor(machines[i].corrections));
        }
        fit.tonesExplained = median(explained);
        fit.roughness = median(roughness);
        fit.scatter = median(scatters) / correction.unit();
        fit.cuttingFactor = median(factors);
    }

    /// The likeliest reason for chatter that does not fit may be a wrong verdict. But to be wrong about that
    /// costs more, so some of the machines heed it all the same.
    void heedAllChatter(const learn::Evidence& evidence) {
        constexpr std::size_t oneIn = 3;
        for (std::size_t i = 0; i < machines.size(); i += oneIn) {
            learn::Machine& machine = machines[i];
            machine.vetoes = evidence.overlooked(machine.draw, machine.terms, machine.corrections);
        }
    }

    Setup setup;
    std::vector<Observation> cuts;
    learn::Prior prior;
    std::shared_ptr<const learn::Contact> contact;
    learn::Correction correction;
    std::vector<learn::Machine> machines;
    BeliefFit fit;
};

Belief::Belief(const Setup& setup, std::vector<Observation> cuts, const LearningOptions& options,
               const std::stop_token& stop) {
    if (cuts.size() > maxLearntCuts) {
        throw Error(say::tooManyCutsToLearn(static_cast<double>(cuts.size()), maxLearntCuts));
    }
    const auto state = std::make_shared<State>(setup, std::move(cuts), options, stop);
    std::vector<learn::CutGroup> groups;
    std::vector<std::size_t> learnt;
    for (const auto& [cutting, members] : bySettings(setup, state->cuts)) {
        learn::CutGroup group = state->groupFor(cutting);
        for (const std::size_t member : members) {
            if (const Observation& cut = state->cuts[member];
                teaches(cut, !group.contact->proportional()) && sameStructure(setup, cutting)) {
                group.cuts.push_back(cut);
                learnt.push_back(member);
            }
        }
        if (!group.cuts.empty()) {
            groups.push_back(std::move(group));
        }
    }
    const learn::Evidence evidence(groups, state->correction);
    state->draw(evidence, options.seed, stop);
    state->measureFit(evidence);
    state->fit.chances.resize(state->cuts.size());
    auto member = learnt.begin();
    for (const learn::CutGroup& group : groups) {
        for (const double chance : state->chancesOf(group)) {
            state->fit.chances[*member++] = chance;
        }
    }
    state->heedAllChatter(evidence);
    state_ = state;
}

const Setup& Belief::setup() const {
    return state_->setup;
}

const std::vector<Observation>& Belief::cuts() const {
    return state_->cuts;
}

std::size_t Belief::learntCount() const {
    return cuts().size() -
           static_cast<std::size_t>(std::ranges::count(fit().chances, std::optional<double>()));
}

const BeliefFit& Belief::fit() const {
    return state_->fit;
}

std::vector<Mode> Belief::modes() const {
    return learn::typicalModes(state_->machines, state_->prior);
}

bool Belief::monotonic() const {
    return state_->contact->proportional();
}

Chances Belief::chances(const Setup& cutting, std::span<const double> speedsRpm,
                        std::span<const double> depths, const std::stop_token& stop) const {
    const learn::CutGroup group = state_->groupFor(cutting);
    return learn::gridChances(state_->machines, {*group.contact, state_->correction, group.narrowing},
                              speedsRpm, depths, stop);
}

std::vector<double> Belief::chancesOf(const std::vector<Observation>& cuts) const {
    std::vector<double> chances(cuts.size());
    for (const auto& [cutting, members] : bySettings(setup(), cuts)) {
        learn::CutGroup group = state_->groupFor(cutting);
        for (const std::size_t member : members) {
            group.cuts.push_back(cuts[member]);
        }
        auto member = members.begin();
        for (const double chance : state_->chancesOf(group)) {
            chances[*member++] = chance;
        }
    }
    return chances;
}

} // namespace chatter
