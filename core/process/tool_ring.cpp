#include "core/process/tool_ring.h"

#include "core/base/error.h"
#include "core/dynamics/mode_selection.h"
#include "core/dynamics/weakest_mode.h"
#include "core/process/predicted_modes.h"
#include "core/process/prediction_upkeep.h"
#include "core/process/process_kind.h"
#include "core/process/tool_assembly.h"
#include "core/process/values.h"
#include "core/wording/setup.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

namespace chatter {
namespace {

// The spindle stood still, and the tool rang more faintly than it will chatter.
constexpr ModeSpread spreadOfRing{.frequency = 0.015, .damping = 0.25};
/// In the direction that was not struck.
constexpr ModeSpread spreadAcrossRing{.frequency = 0.03, .damping = 0.3};

/// It keeps its modal mass.
void retune(Mode& mode, double frequencyHz, double dampingRatio) {
    mode.stiffness *= std::pow(frequencyHz / mode.frequencyHz, 2);
    mode.frequencyHz = frequencyHz;
    mode.dampingRatio = dampingRatio;
}

std::size_t indexOfWeakest(std::span<const Mode> modes) {
    return static_cast<std::size_t>(std::ranges::find(modes, weakestMode(modes)) - modes.begin());
}

/// In place of what `ring` had in the directions of `heard`.
ToolRing ringWith(ToolRing ring, std::span<const Mode> heard, bool twoDirections) {
    constexpr int digits = 6;
    constexpr Interval audibleHz{1.0, 50'000.0};
    constexpr Interval dampings{1e-5, 0.99};

    std::vector<Mode> rising(heard.begin(), heard.end());
    std::erase_if(rising, [&](const Mode& mode) {
        return (twoDirections && mode.direction == Direction::Z) ||
               !(mode.frequencyHz >= audibleHz.low && mode.frequencyHz <= audibleHz.high &&
                 mode.dampingRatio >= dampings.low && mode.dampingRatio <= dampings.high);
    });
    if (rising.empty()) {
        throw Error(say::nothingHeard());
    }
    std::ranges::sort(rising, {}, &Mode::frequencyHz);
    ToolRing fresh;
    for (const Mode& mode : rising) {
        const bool inY = twoDirections && mode.direction == Direction::Y;
        (inY ? fresh.frequenciesY : fresh.frequenciesX).push_back(roundedToDigits(mode.frequencyHz, digits));
        (inY ? fresh.dampingsY : fresh.dampingsX).push_back(roundedToDigits(mode.dampingRatio, digits));
    }
    if (!fresh.frequenciesX.empty()) {
        ring.frequenciesX = fresh.frequenciesX;
        ring.dampingsX = fresh.dampingsX;
    }
    if (!fresh.frequenciesY.empty()) {
        ring.frequenciesY = fresh.frequenciesY;
        ring.dampingsY = fresh.dampingsY;
    }
    return ring;
}

/// Those that the user gave for the direction struck keep their basis. False if none was heard.
bool retuneOwnModes(Setup& setup, const ToolRing& ring, TapPlace place) {
    std::vector<Mode*> own;
    for (Mode& mode : setup.modes) {
        if (mode.place() == place && !mode.fromDimensions() && mode.basis != Basis::Example) {
            own.push_back(&mode);
        }
    }
    std::ranges::sort(own, {}, &Mode::frequencyHz);
    std::vector<Mode> modes(own.size());
    std::ranges::transform(own, modes.begin(), [](const Mode* mode) { return *mode; });
    modes = rungModes(std::move(modes), ring, place.direction);
    bool any = false;
    for (std::size_t index = 0; index < own.size(); ++index) {
        if (const Mode& rung = modes[index]; rung.basis == Basis::Rung) {
            constexpr int digits = 6;
            own[index]->frequencyHz = rung.frequencyHz;
            own[index]->dampingRatio = rung.dampingRatio;
            own[index]->stiffness = roundedToDigits(rung.stiffness, digits);
            own[index]->givenByMass = false;
            any = true;
        }
    }
    return any;
}

} // namespace

std::vector<Mode> rungModes(std::vector<Mode> modes, const ToolRing& ring, Direction direction) {
    const bool struck = !(direction == Direction::Y ? ring.frequenciesY : ring.frequenciesX).empty();
    const bool fromY = (direction == Direction::Y) == struck;
    const std::vector<double>& frequencies = fromY ? ring.frequenciesY : ring.frequenciesX;
    const auto matches = matchedFrequencies(modes, frequencies);
    for (std::size_t index = 0; index < modes.size(); ++index) {
        if (const std::optional<std::size_t> heard = matches[index]) {
            Mode& mode = modes[index];
            retune(mode, frequencies[*heard], (fromY ? ring.dampingsY : ring.dampingsX).at(*heard));
            mode.basis = Basis::Rung;
            mode.spread.frequency = (struck ? spreadOfRing : spreadAcrossRing).frequency;
            mode.spread.damping = (struck ? spreadOfRing : spreadAcrossRing).damping;
        }
    }
    return modes;
}

std::vector<Mode> modesAfterRing(std::vector<Mode> modes, std::span<const Mode> struck, const ToolRing& ring,
                                 Direction direction, double lengthRatio) {
    // The change in the logarithm of the stick-out that leaves 37 % of the correction.
    constexpr double reach = 0.4;

    const std::size_t weakest = indexOfWeakest(struck);
    const Mode& before = struck[weakest];
    const Mode rung = rungModes({struck.begin(), struck.end()}, ring, direction).at(weakest);
    if (rung.basis != Basis::Rung) {
        return modes;
    }
    const double share = std::exp(-std::abs(std::log(lengthRatio)) / reach);
    Mode& mode = modes[indexOfWeakest(modes)];
    retune(mode, mode.frequencyHz * std::pow(rung.frequencyHz / before.frequencyHz, share),
           mode.dampingRatio * std::pow(rung.dampingRatio / before.dampingRatio, share));
    const double doubt = std::sqrt(1.0 - share * share);
    mode.spread.frequency = std::hypot(share * rung.spread.frequency, doubt * mode.spread.frequency);
    mode.spread.damping = std::hypot(share * rung.spread.damping, doubt * mode.spread.damping);
    return modes;
}

Setup withRing(Setup setup, std::span<const Mode> heard) {
    const bool twoDirections = setup.process.kind().threeDirections;
    const ToolRing fresh = ringWith({}, heard, twoDirections);
    const Body predicted = dimensionsOf(setup).body();
    // With a bar in a chuck and no modes of the tool, it is the bar that was struck.
    const Body body = std::ranges::count(setup.modes, heard.front().body, &Mode::body) > 0 ||
                              heard.front().body == Body::Workpiece
                          ? heard.front().body
                          : predicted;
    const auto isOwn = [&](const Mode& mode) { return mode.body == body && mode.basis != Basis::Example; };
    if (std::ranges::count(setup.responses, body, &MeasuredResponse::body) > 0 &&
        std::ranges::none_of(setup.modes, isOwn)) {
        throw Error(say::ringAddsNothing());
    }
    if (std::ranges::none_of(setup.modes, isOwn)) {
        if (body != predicted || !canPredictModes(setup)) {
            throw Error(say::ringLacksStiffness());
        }
        setup = withPredictedModes(std::move(setup));
    }
    bool matched = !fresh.frequenciesX.empty() && retuneOwnModes(setup, fresh, {Direction::X, body});
    matched = (!fresh.frequenciesY.empty() && retuneOwnModes(setup, fresh, {Direction::Y, body})) || matched;
    if (body == predicted && hasPredictedModes(setup)) {
        const ToolRing earlier =
            setup.tool.ring.stickOut == setup.tool.stickOut ? setup.tool.ring : ToolRing();
        setup.tool.ring = fresh;
        setup.tool.ring.stickOut = setup.tool.stickOut;
        renewPrediction(setup);
        matched = matched || std::ranges::count(setup.modes, Basis::Rung, &Mode::basis) > 0;
        setup.tool.ring = ringWith(earlier, heard, twoDirections);
        setup.tool.ring.stickOut = setup.tool.stickOut;
        renewPrediction(setup);
    }
    if (!matched) {
        std::erase_if(setup.modes, [&](const Mode& mode) { return !isOwn(mode); });
        throw Error(say::ringMatchesNoMode(weakestMode(setup.modes).frequencyHz));
    }
    return setup;
}

} // namespace chatter
