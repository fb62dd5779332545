// modes: the modes of a setup, as it gives them or as they follow from its tool's dimensions.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/json.h"
#include "app/cli/stability_options.h"
#include "core/base/units.h"
#include "core/process/predicted_modes.h"
#include "core/process/structure_edit.h"
#include "core/wording/setup.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>

namespace chatter {
namespace {

std::string_view basisNameOf(Basis basis) {
    return basisNames.at(static_cast<std::size_t>(basis));
}

/// That of its least trusted modes, in the four words that scripts know.
Basis overallBasis(const Setup& setup) {
    if (hasExampleModes(setup)) {
        return Basis::Example;
    }
    if (hasPredictedModes(setup)) {
        return Basis::Predicted;
    }
    const auto tapped = [](const Mode& mode) { return mode.basis == Basis::Measured; };
    const auto tappedOrCopied = [&](const Mode& mode) { return tapped(mode) || mode.basis == Basis::Copied; };
    return std::ranges::all_of(setup.modes, tappedOrCopied) &&
                   (!setup.responses.empty() || std::ranges::any_of(setup.modes, tapped))
               ? Basis::Measured
               : Basis::Typed;
}

Json listedModeJson(const Mode& mode) {
    const ModeSpread& spread = mode.spread;
    const Json spreads = Json::object({{"frequency_percent", spread.frequency / percent},
                                       {"damping_percent", spread.damping / percent},
                                       {"stiffness_percent", spread.stiffness / percent}});
    return Json::object({{"frequency_hz", mode.frequencyHz},
                         {"damping_ratio", mode.dampingRatio},
                         {"stiffness_n_per_m", mode.stiffness},
                         {"mass_kg", modalMass(mode)},
                         {"direction", directionNames.at(indexOf(mode.direction))},
                         {"body", bodyNames.at(static_cast<std::size_t>(mode.body))},
                         {"basis", basisNameOf(mode.basis)},
                         {"spread", spread == ModeSpread() ? Json() : spreads}});
}

std::string listedModeText(const Mode& mode) {
    const auto within = [](double spread) {
        return spread > 0.0 ? fmt::format(" ±{:.0f} %", spread / percent) : std::string();
    };
    return fmt::format("{}, {:.1f} Hz{}: damping ratio {:.4f}{}, stiffness {:.3e} N/m{}, mass {:.4g} kg ({})",
                       nameOf(mode.place()), mode.frequencyHz, within(mode.spread.frequency),
                       mode.dampingRatio, within(mode.spread.damping), mode.stiffness,
                       within(mode.spread.stiffness), modalMass(mode), basisNameOf(mode.basis));
}

int runModes(const Arguments& arguments) {
    const Setup setup = setupOf(arguments);
    std::vector<Mode> modes = resonancesOf(setup);
    std::vector<std::string> warnings;
    for (std::size_t index = setup.modes.size(); index < modes.size(); ++index) {
        modes[index].basis = Basis::Measured;
    }
    if (!setup.responses.empty()) {
        warnings.emplace_back("the modes of a measured response are only read off its peaks; tap fits them");
    }
    if (hasPredictedModes(setup)) {
        warnings.push_back(english(say::predictedModesWarning()));
    }
    std::ranges::for_each(warnings, printWarning);
    if (arguments.has("--json")) {
        std::vector<Json> listed(modes.size());
        std::ranges::transform(modes, listed.begin(), listedModeJson);
        printLine(
            Json::object(
                {{"modes", listed}, {"basis", basisNameOf(overallBasis(setup))}, {"warnings", warnings}})
                .text());
        return exitDone;
    }
    for (const Mode& mode : modes) {
        printLine(listedModeText(mode));
    }
    return exitDone;
}

} // namespace

Command modesCommand() {
    return {"modes",
            "List a setup's modes, or predict them from its tool's dimensions",
            {setupOption()},
            runModes};
}

} // namespace chatter
