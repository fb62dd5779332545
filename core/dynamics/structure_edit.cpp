#include "core/dynamics/structure_edit.h"

#include "core/base/error.h"

#include <algorithm>

namespace chatter {
namespace {

/// Empties a direction and returns the name that the process has for it.
Direction vacate(Setup& setup, Direction direction) {
    const Direction own = std::holds_alternative<Milling>(setup.process) ? direction : Direction::X;
    std::erase_if(setup.modes, [own](const Mode& mode) { return mode.direction == own; });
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
    const Direction own = vacate(setup, direction);
    setup.responses.push_back({.direction = own, .frf = std::make_shared<const Frf>(std::move(frf))});
    std::ranges::sort(setup.responses, {}, &MeasuredResponse::direction);
    return setup;
}

} // namespace chatter
