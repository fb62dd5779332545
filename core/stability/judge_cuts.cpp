#include "core/stability/judge_cuts.h"

#include "core/base/error.h"
#include "core/process/parameters.h"
#include "core/stability/model.h"
#include "core/wording/stability.h"

#include <fmt/core.h>

namespace chatter {
namespace {

Setup setupFor(Setup setup, const Observation& cut) {
    // Twice, as one value may be possible only once another has changed.
    for (const bool lastTry : {false, true}) {
        for (const auto& [key, value] : cut.settings) {
            const std::optional<ParameterPath> path = findParameter(setup, key);
            if (!path) {
                throw Error(say::noSuchKey(key));
            }
            if (const auto problem = setParameter(setup, *path, value); problem && lastTry) {
                throw Error(say::ofKey(problem->path.key, problem->cause));
            }
        }
    }
    return setup;
}

JudgedCut judgeCut(const Model& model, const Observation& cut) {
    JudgedCut judged{.cut = cut};
    try {
        judged.predicted = model.solve(pointOf(cut));
    } catch (const UsageError& impossible) {
        if (cut.judge != Judge::Detector) {
            throw;
        }
        judged.predicted.doubt = impossible.message();
    }
    // A wheel's chatter can take minutes to grow, so a detector's quiet stretch does not refute its chart.
    const bool tooEarly =
        model.traits().banded && cut.judge == Judge::Detector && cut.outcome == Outcome::Stable;
    const bool plain = cut.outcome == Outcome::Stable || cut.outcome == Outcome::Chatter;
    if (plain && !tooEarly && judged.predicted.stability != Stability::Undecided) {
        judged.right = (cut.outcome == Outcome::Stable) == (judged.predicted.stability == Stability::Stable);
    }
    return judged;
}

} // namespace

std::vector<JudgedCut> judgeCuts(const Setup& setup, const std::vector<Observation>& cuts,
                                 const SolverChoice& solver) {
    std::vector<JudgedCut> judged;
    for (const Observation& cut : cuts) {
        try {
            judged.push_back(judgeCut(*makeModel(setupFor(setup, cut), solver), cut));
        } catch (const Error& error) {
            throw Error(say::ofTestCut(cut.name.empty() ? std::to_string(judged.size() + 1) : cut.name,
                                       error.message()));
        }
    }
    return judged;
}

} // namespace chatter
