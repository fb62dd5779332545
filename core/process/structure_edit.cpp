#include "core/process/structure_edit.h"

#include "core/base/error.h"
#include "core/dynamics/response_curve.h"
#include "core/process/prediction_upkeep.h"
#include "core/process/process_kind.h"

#include <algorithm>

namespace chatter {
namespace {

/// Empties a place and returns the name that the process has for it.
TapPlace vacate(Setup& setup, TapPlace place) {
    const bool several = setup.process.kind().threeDirections;
    const TapPlace own{several ? place.direction : Direction::X, place.body};
    std::erase_if(setup.modes,
                  [&](const Mode& mode) { return several ? mode.place() == own : mode.body == own.body; });
    std::erase_if(setup.responses, [own](const MeasuredResponse& each) { return each.place() == own; });
    return own;
}

} // namespace

Setup withModes(Setup setup, TapPlace place, std::span<const Mode> modes) {
    if (modes.empty()) {
        throw Error("there are no modes to put into the setup");
    }
    const TapPlace own = vacate(setup, place);
    for (Mode mode : modes) {
        mode.direction = own.direction;
        mode.body = own.body;
        mode.spread = {};
        setup.modes.push_back(mode);
    }
    std::ranges::stable_sort(setup.modes, {}, &Mode::place);
    renewPrediction(setup);
    return setup;
}

Setup withResponse(Setup setup, TapPlace place, Frf frf) {
    if (frf.addedDecay != 0.0) {
        throw Error("the response still holds the damping of its exponential window");
    }
    if (const ProcessKind& kind = setup.process.kind(); !kind.takesResponses) {
        throw Error(kind.spokenName() + " cannot use a measured response; use the fitted modes");
    }
    const TapPlace own = vacate(setup, place);
    setup.responses.push_back(
        {.direction = own.direction, .frf = std::make_shared<const Frf>(std::move(frf)), .body = own.body});
    [[maybe_unused]] const ResponseCurve usable(setup.responses.back());
    std::ranges::sort(setup.responses, {}, &MeasuredResponse::place);
    renewPrediction(setup);
    return setup;
}

Setup withDirectionCopied(Setup setup, Direction from) {
    const TapPlace source{from, Body::Tool};
    const TapPlace target{from == Direction::X ? Direction::Y : Direction::X, Body::Tool};
    if (const auto found = std::ranges::find(setup.responses, source, &MeasuredResponse::place);
        found != setup.responses.end()) {
        const Frf frf = *found->frf;
        return withResponse(std::move(setup), target, frf);
    }
    std::vector<Mode> copies = setup.modes;
    std::erase_if(copies, [&](const Mode& mode) { return mode.place() != source; });
    for (Mode& mode : copies) {
        mode.basis =
            mode.basis == Basis::Example || mode.basis == Basis::Simulated ? mode.basis : Basis::Copied;
    }
    return withModes(std::move(setup), target, copies);
}

std::optional<Direction> directionToCopy(const Setup& setup) {
    const auto known = [&](Direction direction) {
        const TapPlace place{direction, Body::Tool};
        return std::ranges::count(setup.responses, place, &MeasuredResponse::place) > 0 ||
               std::ranges::any_of(setup.modes, [&](const Mode& mode) {
                   return mode.place() == place && mode.basis != Basis::Example &&
                          mode.basis != Basis::Copied && !mode.fromDimensions();
               });
    };
    if (!setup.process.kind().threeDirections || known(Direction::X) == known(Direction::Y)) {
        return std::nullopt;
    }
    const Direction from = known(Direction::X) ? Direction::X : Direction::Y;
    return withDirectionCopied(setup, from) == setup ? std::nullopt : std::optional(from);
}

bool hasExampleModes(const Setup& setup) {
    return std::ranges::count(setup.modes, Basis::Example, &Mode::basis) > 0;
}

Setup withoutResponse(Setup setup, std::size_t index) {
    if (setup.modes.empty() && setup.responses.size() == 1) {
        setup.modes = {weakestResonance(setup)};
        setup.modes.front().body = setup.responses.front().body;
    }
    setup.responses.erase(setup.responses.begin() + static_cast<std::ptrdiff_t>(index));
    renewPrediction(setup);
    return setup;
}

} // namespace chatter
