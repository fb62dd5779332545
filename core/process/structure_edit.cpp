#include "core/process/structure_edit.h"

#include "core/base/error.h"
#include "core/dynamics/response_curve.h"
#include "core/process/process_kind.h"

#include <algorithm>

namespace chatter {
namespace {

/// Empties a direction and returns the name that the process has for it.
Direction vacate(Setup& setup, Direction direction) {
    const bool both = setup.process.kind().twoDirections;
    const Direction own = both ? direction : Direction::X;
    std::erase_if(setup.modes, [&](const Mode& mode) { return !both || mode.direction == own; });
    std::erase_if(setup.responses, [own](const MeasuredResponse& each) { return each.direction == own; });
    return own;
}

} // namespace

Setup withModes(Setup setup, Direction direction, std::span<const Mode> modes) {
    if (modes.empty()) {
        throw Error("there are no modes to put into the setup");
    }
    const Direction own = vacate(setup, direction);
    for (Mode mode : modes) {
        mode.direction = own;
        setup.modes.push_back(mode);
    }
    std::ranges::stable_sort(setup.modes, {}, &Mode::direction);
    return setup;
}

Setup withResponse(Setup setup, Direction direction, Frf frf) {
    if (frf.addedDecay != 0.0) {
        throw Error("the response still holds the damping of its exponential window");
    }
    if (const ProcessKind& kind = setup.process.kind(); !kind.takesResponses) {
        throw Error(kind.spokenName() + " cannot use a measured response; use the fitted modes");
    }
    const Direction own = vacate(setup, direction);
    setup.responses.push_back({.direction = own, .frf = std::make_shared<const Frf>(std::move(frf))});
    [[maybe_unused]] const ResponseCurve usable(setup.responses.back());
    std::ranges::sort(setup.responses, {}, &MeasuredResponse::direction);
    return setup;
}

Setup withoutResponse(Setup setup, std::size_t index) {
    if (setup.modes.empty() && setup.responses.size() == 1) {
        setup.modes = {weakestResonance(setup)};
    }
    setup.responses.erase(setup.responses.begin() + static_cast<std::ptrdiff_t>(index));
    return setup;
}

} // namespace chatter
