#include "core/process/predicted_modes.h"

#include "core/base/error.h"
#include "core/dynamics/mode_selection.h"
#include "core/process/prediction_upkeep.h"
#include "core/process/process_kind.h"
#include "core/process/tool_assembly.h"
#include "core/process/tool_ring.h"
#include "core/process/values.h"
#include "core/wording/setup.h"
#include "core/wording/stability.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

namespace chatter {
namespace {

constexpr std::size_t mostPredictedModes = 4;
/// What the beam itself gets wrong. Even laboratory bars come out 4 to 5 % off.
constexpr ModeSpread beamError{.frequency = 0.045, .damping = 0.25, .stiffness = 0.12};
/// The correlation of that error between x and y.
constexpr double beamErrorLikeness = 0.9;

std::vector<Mode> chatterModesAt(const AssemblyPrior& prior, const AssemblyOffsets& offsets) {
    const Beam beam = prior.beamAt(offsets);
    return reducedModes(assemblyModes(beam), staticCompliance(beam), mostPredictedModes);
}

/// Where the modes of tool and spindle pass each other they change places, so their order does not tell.
const Mode& likestTo(const Mode& mode, std::span<const Mode> others) {
    constexpr double weightOfStiffness = 0.15;
    return *std::ranges::min_element(others, {}, [&](const Mode& other) {
        return std::hypot(std::log(other.frequencyHz / mode.frequencyHz),
                          weightOfStiffness * std::log(other.stiffness / mode.stiffness));
    });
}

/// Each quantity in turn is moved by its deviation, and what that does to a mode adds up in squares.
std::vector<Mode> modesWithSpreads(const AssemblyPrior& prior) {
    // Wider ones come of a mode that all but vanishes from the tip, and would overstate how soft it can be.
    constexpr double widestSpread = 0.7;

    std::vector<Mode> modes = chatterModesAt(prior, {});
    const std::vector<Mode> typical = assemblyModes(prior.beamAt({}));
    for (Mode& mode : modes) {
        mode.spread = beamError;
    }
    for (std::size_t index = 0; index < assemblyQuantities.size(); ++index) {
        AssemblyOffsets offsets{};
        offsets.at(index) = index % 2 == 0 ? 1.0 : -1.0;
        const std::vector<Mode> moved = assemblyModes(prior.beamAt(offsets));
        for (Mode& mode : modes) {
            const Mode& from = *std::ranges::find(typical, mode.frequencyHz, &Mode::frequencyHz);
            const Mode& to = likestTo(from, moved);
            ModeSpread& spread = mode.spread;
            spread.frequency = std::hypot(spread.frequency, std::log(to.frequencyHz / from.frequencyHz));
            spread.damping = std::hypot(spread.damping, std::log(to.dampingRatio / from.dampingRatio));
            spread.stiffness =
                std::min(std::hypot(spread.stiffness, std::log(to.stiffness / from.stiffness)), widestSpread);
        }
    }
    return modes;
}

/// `modesOf` gives the modes of an AssemblyPrior.
std::vector<Mode> modesIn(const Setup& setup, Direction direction, const auto& modesOf) {
    AssemblyPrior prior = priorOf(dimensionsOf(setup), setup.tool.fit, direction);
    std::vector<Mode> modes = modesOf(prior);
    for (Mode& mode : modes) {
        mode.direction = direction;
        mode.body = prior.dimensions.body();
        mode.basis = Basis::Predicted;
    }
    const ToolRing& ring = setup.tool.ring;
    if (!ring.stickOut) {
        return modes;
    }
    if (ring.stickOut == setup.tool.stickOut) {
        return rungModes(std::move(modes), ring, direction);
    }
    const double ratio = prior.dimensions.stickOut / *ring.stickOut;
    prior.dimensions.stickOut = *ring.stickOut;
    return modesAfterRing(std::move(modes), modesOf(prior), ring, direction, ratio);
}

/// To what a file could hold, should the user make it a typed one.
void tidy(Mode& mode) {
    mode.frequencyHz =
        std::clamp(roundedToDigits(mode.frequencyHz, mode.basis == Basis::Rung ? 6 : 4), 1.0, 5e4);
    mode.dampingRatio = std::clamp(roundedToDigits(mode.dampingRatio, 3), 1e-5, 0.99);
    mode.stiffness = std::clamp(roundedToDigits(mode.stiffness, 4), 1e2, 1e13);
}

std::vector<Direction> predictedDirections(const Setup& setup) {
    const bool all = predictsUnasked(setup);
    std::vector<Direction> directions;
    for (const Direction direction : {Direction::X, Direction::Y}) {
        const auto marks = [&](const Mode& mode) {
            return mode.fromDimensions() && mode.direction == direction;
        };
        if ((direction == Direction::X || setup.process.kind().threeDirections) &&
            (all || std::ranges::any_of(setup.modes, marks))) {
            directions.push_back(direction);
        }
    }
    return directions;
}

std::vector<Mode> predictedPartOf(const Setup& setup) {
    std::vector<Mode> modes = setup.modes;
    std::erase_if(modes, [](const Mode& mode) { return !mode.fromDimensions(); });
    return modes;
}

} // namespace

bool hasPredictedModes(const Setup& setup) {
    return std::ranges::any_of(setup.modes, &Mode::fromDimensions);
}

bool canPredictModes(const Setup& setup) {
    return !setup.process.kind().grinding && !toolConflict(setup, true);
}

bool predictsUnasked(const Setup& setup) {
    if (!setup.tool.stickOut || setup.process.kind().grinding) {
        return false;
    }
    const Body body = dimensionsOf(setup).body();
    const auto isOwn = [](const Mode& mode) { return !mode.fromDimensions(); };
    if (std::ranges::count(setup.responses, body, &MeasuredResponse::body) > 0 ||
        std::ranges::any_of(setup.modes,
                            [&](const Mode& mode) { return isOwn(mode) && mode.body == body; })) {
        return false;
    }
    return (setup.responses.empty() && std::ranges::none_of(setup.modes, isOwn)) ||
           setup.tool != ToolShape{.stickOut = setup.tool.stickOut, .fluteLength = setup.tool.fluteLength};
}

void renewPrediction(Setup& setup) {
    const std::vector<Direction> directions = predictedDirections(setup);
    if ((directions.empty() && !hasPredictedModes(setup)) || !canPredictModes(setup)) {
        return;
    }
    std::erase_if(setup.modes, [](const Mode& mode) { return mode.fromDimensions(); });
    // Unless a tap has told them apart, x and y are the same beam.
    std::vector<std::pair<AssemblyPrior, std::vector<Mode>>> solved;
    const auto modesOf = [&](const AssemblyPrior& prior) {
        const auto found = std::ranges::find(solved, prior, [](const auto& each) { return each.first; });
        return found != solved.end() ? found->second
                                     : solved.emplace_back(prior, modesWithSpreads(prior)).second;
    };
    for (const Direction direction : directions) {
        for (Mode mode : modesIn(setup, direction, modesOf)) {
            tidy(mode);
            setup.modes.push_back(mode);
        }
    }
}

void renewPrediction(Setup& setup, const Setup& before) {
    if (!setup.tool.stickOut && setup.tool.ring == ToolRing()) {
        return;
    }
    const ToolDimensions was = dimensionsOf(before);
    if (setup.tool.ring == before.tool.ring && setup.tool.ring != ToolRing()) {
        Setup pushedBack = setup;
        pushedBack.tool.stickOut = before.tool.stickOut;
        ToolDimensions now = dimensionsOf(pushedBack);
        now.holderLengthGiven = was.holderLengthGiven;
        setup.tool.ring = now == was ? setup.tool.ring : ToolRing();
    }
    if (setup.tool != before.tool || dimensionsOf(setup) != was ||
        predictedDirections(setup) != predictedDirections(before) ||
        predictedPartOf(setup) != predictedPartOf(before) ||
        !std::ranges::is_sorted(setup.modes, {}, &Mode::fromDimensions)) {
        renewPrediction(setup);
    }
}

void adoptPrediction(Setup& setup) {
    for (Mode& mode : setup.modes) {
        if (mode.fromDimensions()) {
            mode.basis = Basis::Typed;
            mode.spread = {};
        }
    }
}

Setup withPredictedModes(Setup setup) {
    if (setup.process.kind().grinding) {
        throw Error(say::ofKey(std::string(toolTable), say::mustBeLeftOut(say::notOfGrinding())));
    }
    if (const std::optional<SetupConflict> conflict = toolConflict(setup, true)) {
        throw Error(say::ofKey(std::string(conflict->key), conflict->cause));
    }
    const Body body = dimensionsOf(setup).body();
    std::erase_if(setup.modes,
                  [&](const Mode& mode) { return mode.body == body || mode.basis == Basis::Example; });
    std::erase_if(setup.responses, [&](const MeasuredResponse& each) { return each.body == body; });
    for (const Direction direction : {Direction::X, Direction::Y}) {
        setup.modes.push_back({.direction = direction, .basis = Basis::Predicted});
    }
    renewPrediction(setup);
    return setup;
}

Setup withSpindleFit(Setup setup, const SpindleFit& fit) {
    setup.tool.fit = fit;
    if (fit.spindle && fit.spindle != dimensionsOf(setup).spindle) {
        setup.tool.spindle = fit.spindle;
    }
    renewPrediction(setup);
    return setup;
}

std::vector<Mode> drawnModes(const Setup& setup, Random& random) {
    std::vector<Mode> drawn = setup.modes;
    std::erase_if(drawn, [](const Mode& mode) { return mode.fromDimensions(); });
    if (drawn.size() == setup.modes.size()) {
        return drawn;
    }
    const auto alike = [&](double shared, double likeness) {
        return std::sqrt(likeness) * shared + std::sqrt(1.0 - likeness) * random.noise();
    };
    AssemblyOffsets shared{};
    std::ranges::generate(shared, [&] { return random.noise(); });
    const ModeSpread sharedError{random.noise(), random.noise(), random.noise()};
    for (const Direction direction : predictedDirections(setup)) {
        AssemblyOffsets offsets{};
        for (std::size_t index = 0; index < offsets.size(); ++index) {
            offsets.at(index) = alike(shared.at(index), assemblyQuantities.at(index).likeness);
        }
        const ModeSpread error{alike(sharedError.frequency, beamErrorLikeness),
                               alike(sharedError.damping, beamErrorLikeness),
                               alike(sharedError.stiffness, beamErrorLikeness)};
        const auto modesOf = [&](const AssemblyPrior& prior) {
            std::vector<Mode> modes = chatterModesAt(prior, offsets);
            for (Mode& mode : modes) {
                mode.frequencyHz *= std::exp(beamError.frequency * error.frequency);
                mode.dampingRatio *= std::exp(beamError.damping * error.damping);
                mode.stiffness *= std::exp(beamError.stiffness * error.stiffness);
            }
            return modes;
        };
        // Only what a ring has set has a spread here. The same numbers are drawn whatever the modes are, so
        // that one seed gives one machine at every stick-out.
        const ModeSpread ofRing{random.noise(), random.noise()};
        for (Mode mode : modesIn(setup, direction, modesOf)) {
            mode.frequencyHz *= std::exp(mode.spread.frequency * ofRing.frequency);
            mode.dampingRatio *= std::exp(mode.spread.damping * ofRing.damping);
            mode.spread = {};
            drawn.push_back(mode);
        }
    }
    return drawn;
}

} // namespace chatter
