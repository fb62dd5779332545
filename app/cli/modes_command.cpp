// modes: the modes of a setup, as it gives them or as they follow from its tool's dimensions.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/json.h"
#include "app/cli/mode_listing.h"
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
        std::ranges::transform(modes, listed.begin(), [](const Mode& mode) {
            return listedModeJson(mode, basisNameOf(mode.basis));
        });
        printLine(
            Json::object(
                {{"modes", listed}, {"basis", basisNameOf(overallBasis(setup))}, {"warnings", warnings}})
                .text());
        return exitDone;
    }
    for (const Mode& mode : modes) {
        printLine(listedModeText(mode, basisNameOf(mode.basis)));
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
