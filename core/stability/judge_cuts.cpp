#include "core/base/error.h"
#include "core/process/parameters.h"
#include "core/setup_file/test_cuts_file.h"
#include "core/stability/model.h"

#include <fmt/core.h>

namespace chatter {
namespace {

Setup setupFor(Setup setup, const TestCut& cut) {
    // Twice, as one value may be possible only once another has changed.
    for (const bool lastTry : {false, true}) {
        for (const auto& [key, value] : cut.settings) {
            const std::optional<ParameterPath> path = findParameter(setup, key);
            if (!path) {
                throw Error(fmt::format(
                    "this setup has no {}; open the cuts' own setup, or remove that column", key));
            }
            if (const auto problem = setParameter(setup, *path, value); problem && lastTry) {
                throw Error(fmt::format("{} {}", problem->path.key, problem->cause));
            }
        }
    }
    return setup;
}

std::optional<bool> agree(Outcome observed, Stability predicted) {
    if (observed == Outcome::Transitional || predicted == Stability::Undecided) {
        return std::nullopt;
    }
    return (observed == Outcome::Stable) == (predicted == Stability::Stable);
}

} // namespace

std::vector<JudgedCut> judgeCuts(const Setup& setup, const std::vector<TestCut>& cuts,
                                 const SolverChoice& solver) {
    std::vector<JudgedCut> judged;
    for (const TestCut& cut : cuts) {
        try {
            const PointResult predicted = makeModel(setupFor(setup, cut), solver)->solve(cut.point);
            judged.push_back({cut, predicted, agree(cut.observed, predicted.stability)});
        } catch (const Error& error) {
            throw Error(fmt::format("Test cut {}: {}",
                                    cut.name.empty() ? std::to_string(judged.size() + 1) : cut.name,
                                    error.what()));
        }
    }
    return judged;
}

} // namespace chatter
