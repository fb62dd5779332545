// point: what the stability model says of one speed and depth.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/json.h"
#include "app/cli/stability_options.h"
#include "app/report/chart_tables.h"
#include "core/advise/point_advice.h"
#include "core/base/units.h"

#include <fmt/core.h>

namespace chatter {
namespace {

/// Empty if there is none.
std::string_view kindWord(std::optional<Bifurcation> kind) {
    if (!kind) {
        return {};
    }
    if (kind == Bifurcation::Hopf) {
        return "hopf";
    }
    return kind == Bifurcation::Flip ? "flip" : "fold";
}

std::optional<double> accelerationOf(const Setup& setup, const OperatingPoint& point) {
    return setup.variation.active() ? std::optional(setup.variation.acceleration(point.speedRpm))
                                    : std::nullopt;
}

Json::Members membersOf(const PointResult& result, const PointAdvice& advice, const ModelTraits& traits) {
    const bool decided = result.stability != Stability::Undecided;
    Json::Members members{{"stable", decided ? Json(result.stability == Stability::Stable) : Json()},
                          {"growth_rate_per_s", result.growthRate},
                          {"chatter_hz", result.chatterHz}};
    if (traits.banded) {
        members.insert(members.end(), {{"class", Json::textOrNull(classWord(result.stability))},
                                       {"unstable_roots", result.unstableRoots},
                                       {"waves", result.waves},
                                       {"precession", result.precession},
                                       {"gain_margin_db", result.gainMarginDb},
                                       {"phase_margin_deg", result.phaseMarginDeg},
                                       {"damping_estimate", result.dampingEstimate}});
    } else {
        members.insert(members.end(), {{"multiplier", result.multiplier},
                                       {"kind", Json::textOrNull(kindWord(result.kind))},
                                       {"unstable_roots", result.unstableRoots},
                                       {"gain_margin_db", result.gainMarginDb}});
    }
    members.emplace_back("solver", solverInfo(traits.solver).name);
    members.emplace_back("cure", Json::messageOrNull(advice.sentence));
    return members;
}

std::string_view verdictOf(Stability stability, bool banded) {
    if (stability == Stability::Stable) {
        return "stable";
    }
    if (stability == Stability::Unstable) {
        return banded ? "finitely unstable" : "chatter";
    }
    return stability == Stability::InfinitelyUnstable ? "infinitely unstable" : "no result";
}

void printValues(const PointResult& result, std::optional<double> acceleration) {
    const auto row = [](std::string_view label, std::optional<double> value, std::string_view unit = {}) {
        if (value) {
            printLine(fmt::format("  {:<20}{:.6g}{}", label, *value, unit));
        }
    };
    row("unstable roots", result.unstableRoots);
    row("growth rate", result.growthRate, " /s");
    const bool decays = result.stability == Stability::Stable && result.growthRate;
    row(decays ? "slowest decay at" : "chatter frequency", result.chatterHz, " Hz");
    row("largest multiplier", result.multiplier);
    if (result.kind) {
        printLine(fmt::format("  {:<20}{}{}", "kind", kindWord(result.kind),
                              result.kind == Bifurcation::Flip ? " (period doubling)" : ""));
    }
    row("bursts grow by", result.burstGain, " times");
    row("fastest growth", result.burstGrowthRate, " /s");
    row("spindle needs", acceleration, " rpm/s");
    row("waves on the wheel", result.waves);
    row("precession", result.precession, " waves a revolution");
    row("gain margin", result.gainMarginDb, " dB");
    row("phase margin", result.phaseMarginDeg, " degrees");
    row("damping estimate", result.dampingEstimate);
}

PointAdvice timelyAdvice(const Model& model, const Setup& setup, const OperatingPoint& point,
                         const PointResult& result) {
    constexpr int mostSeconds = 10;
    return advisePointWithin(mostSeconds, model, setup, point, result)
        .value_or(
            PointAdvice{.sentence = fmt::format("The search around this point was given up after {} s. The "
                                                "command limit gives the stable depths.",
                                                mostSeconds)});
}

int runPoint(const Arguments& arguments) {
    const OperatingPoint point = pointOf(arguments);
    const Setup setup = setupOf(arguments);
    const std::unique_ptr<Model> model = makeModel(setup, solverOf(arguments));
    const PointResult result = model->solve(point);
    const PointAdvice advice = timelyAdvice(*model, setup, point, result);
    const bool banded = model->traits().banded;
    if (arguments.has("--json")) {
        Json::Members members = membersOf(result, advice, model->traits());
        if (setup.variation.active()) {
            members.insert(members.end(), {{"burst_gain", result.burstGain},
                                           {"burst_growth_rate_per_s", result.burstGrowthRate},
                                           {"acceleration_rpm_per_s", accelerationOf(setup, point)}});
        }
        members.emplace_back("assumptions", assumptionsOf(setup));
        printLine(Json::object(members).text());
    } else {
        printLine(fmt::format("{:g} rpm, {:g} mm: {}{}", point.speedRpm, point.depth / millimetre,
                              verdictOf(result.stability, banded), assumptionsText(setup)));
        printValues(result, accelerationOf(setup, point));
        printLine(english(advice.sentence));
    }
    return exitDone;
}

} // namespace

Command pointCommand() {
    return {"point", "Tell whether a cut is stable, and what would cure it",
            stabilityOptions({{"--rpm", "N", "Spindle speed", true},
                              {"--depth", "MM", "Depth of cut; for grits, the width", true}}),
            runPoint};
}

} // namespace chatter
