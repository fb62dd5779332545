#include "core/stability/judge_cuts.h"

#include "core/base/error.h"
#include "core/process/parameters.h"
#include "core/stability/model.h"
#include "core/wording/stability.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include <fmt/core.h>

namespace chatter {
namespace {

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

/// An Error names its cut.
void forEachCut(const std::vector<Observation>& cuts, const std::function<void(const Observation&)>& use) {
    for (std::size_t number = 1; const Observation& cut : cuts) {
        try {
            use(cut);
        } catch (const Error& error) {
            throw Error(
                say::ofTestCut(cut.name.empty() ? std::to_string(number) : cut.name, error.message()));
        }
        ++number;
    }
}

} // namespace

Setup setupFor(Setup setup, const Observation& cut) {
    std::vector<ParameterEntry> entries;
    for (const auto& [key, value] : cut.settings) {
        const std::optional<ParameterPath> path = findParameter(setup, key);
        if (!path) {
            throw Error(say::noSuchKey(key));
        }
        entries.push_back({*path, {value}});
    }
    if (const std::optional<SetupProblem> problem = setParameters(setup, entries)) {
        throw Error(say::ofKey(problem->path.key, problem->cause));
    }
    return setup;
}

std::vector<Observation> withValuesHeld(std::vector<Observation> cuts, const Setup& setup,
                                        const Observation& taken) {
    for (const auto& setting : taken.settings) {
        const std::string& key = setting.first;
        const std::optional<ParameterPath> path = findParameter(setup, key);
        const std::optional<double> present =
            path ? parameterAt(setup, *path).value().effective() : std::nullopt;
        for (Observation& cut : cuts) {
            if (present && *present != setting.second &&
                std::ranges::none_of(cut.settings, [&](const auto& own) { return own.first == key; })) {
                cut.settings.emplace_back(key, *present);
            }
        }
    }
    return cuts;
}

void checkCutsFit(const Setup& setup, const std::vector<Observation>& cuts) {
    forEachCut(cuts, [&](const Observation& cut) { setupFor(setup, cut); });
}

bool isSameCut(const Observation& cut, const Observation& kept) {
    const auto same = [](double one, double other) {
        constexpr double noise = 1e-9;
        return std::abs(one - other) <= noise * std::abs(one);
    };
    return cut.name == kept.name && cut.outcome == kept.outcome &&
           same(pointOf(cut).speedRpm, pointOf(kept).speedRpm) &&
           same(pointOf(cut).depth, pointOf(kept).depth) &&
           std::ranges::all_of(cut.settings, [&](const auto& setting) {
               return std::ranges::any_of(kept.settings, [&](const auto& other) {
                   return other.first == setting.first && same(setting.second, other.second);
               });
           });
}

std::vector<JudgedCut> judgeCuts(const Setup& setup, const std::vector<Observation>& cuts,
                                 const SolverChoice& solver) {
    std::vector<JudgedCut> judged;
    forEachCut(cuts, [&](const Observation& cut) {
        judged.push_back(judgeCut(*makeModel(setupFor(setup, cut), solver), cut));
    });
    return judged;
}

} // namespace chatter
