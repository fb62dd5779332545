#include "core/learn/prior.h"

#include "core/dynamics/response_curve.h"
#include "core/learn/bell.h"
#include "core/process/engagement.h"
#include "core/process/process_kind.h"
#include "core/tap/modal_fit.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace chatter::learn {
namespace {

// The unknowns: those of the cut, then three for each known mode, then five for each unforeseen one.
enum OfCut : std::size_t { Unlikeness, RadialForce, ProcessDamping, WhichEngagement, CutUnknowns };
enum OfMode : std::size_t { Frequency, Damping, Flexibility, ModeUnknowns };
enum OfUnforeseen : std::size_t { Leaning = ModeUnknowns, Split, UnforeseenUnknowns };

/// A value that lies anywhere within ± some share has a deviation of this much of that share.
constexpr double deviationOfBound = std::numbers::inv_sqrt3;

double cuttingSpreadOf(const Setup& setup) {
    constexpr double usualBound = 0.3;
    // The dulling that follows from a grinding ratio can be a hundred times off.
    constexpr double ofDulling = 2.3;
    if (setup.uncertainty.cutting > 0.0) {
        return deviationOfBound * setup.uncertainty.cutting;
    }
    return engagementOf(setup).contact == ContactKind::Dulling ? ofDulling : deviationOfBound * usualBound;
}

/// Where the setup states none. A tap at rest misses what a turning, warm spindle does.
ModeSpread usualSpread(Basis basis) {
    switch (basis) {
    case Basis::Measured:
    case Basis::Simulated:
        return {0.02, 0.2, 0.15};
    case Basis::Example:
        return {0.15, 0.35, 0.4};
    default:
        return {0.04, 0.25, 0.25};
    }
}

Mode withSpread(Mode mode, const Uncertainty& stated) {
    const ModeSpread usual = usualSpread(mode.basis);
    const auto choose = [](double& own, double bound, double otherwise) {
        own = own > 0.0 || bound > 0.0 ? std::max(own, deviationOfBound * bound) : otherwise;
    };
    choose(mode.spread.frequency, stated.frequency, usual.frequency);
    choose(mode.spread.damping, stated.damping, usual.damping);
    choose(mode.spread.stiffness, stated.stiffness, usual.stiffness);
    return mode;
}

std::vector<Mode> modesFollowed(const Setup& setup) {
    std::vector<Mode> modes = setup.modes;
    for (const MeasuredResponse& response : setup.responses) {
        std::vector<Mode> fitted = fitModes(*response.frf).modes;
        for (Mode mode : fitted.empty() ? ResponseCurve(response).peaks() : fitted) {
            mode.direction = response.direction;
            mode.body = response.body;
            mode.basis = Basis::Measured;
            modes.push_back(mode);
        }
    }
    // Those along the axis are left to the correction, unless there are no others.
    if (std::ranges::any_of(modes, [](const Mode& mode) { return mode.direction != Direction::Z; })) {
        std::erase_if(modes, [](const Mode& mode) { return mode.direction == Direction::Z; });
    }
    std::ranges::stable_sort(modes, {}, [](const Mode& mode) { return mode.stiffness * mode.dampingRatio; });
    modes.resize(std::min(modes.size(), mostKnownModes));
    for (Mode& mode : modes) {
        mode = withSpread(mode, setup.uncertainty);
    }
    return modes;
}

std::vector<std::optional<std::size_t>> twinsOf(std::span<const Mode> modes) {
    constexpr double nearlyEqual = 0.06;
    std::vector<std::optional<std::size_t>> twins(modes.size());
    for (std::size_t later = 0; later < modes.size(); ++later) {
        for (std::size_t earlier = 0; earlier < later && !twins[later]; ++earlier) {
            const Mode& one = modes[earlier];
            const Mode& other = modes[later];
            if (one.body == other.body && one.direction != other.direction && !twins[earlier] &&
                std::ranges::count(twins, earlier) == 0 &&
                std::abs(std::log(one.frequencyHz / other.frequencyHz)) < nearlyEqual) {
                twins[later] = earlier;
            }
        }
    }
    return twins;
}

DrawnMode asDrawn(const Mode& mode) {
    return {static_cast<float>(mode.frequencyHz), static_cast<float>(mode.dampingRatio),
            static_cast<float>(1.0 / mode.stiffness), mode.direction == Direction::Y};
}

float factorOf(double spread, float deviations) {
    constexpr float farthest = 3.0F;
    return std::exp(std::clamp(static_cast<float>(spread) * heavyTailed(deviations), -farthest, farthest));
}

} // namespace

Prior::Prior(const Setup& setup, double unforeseenPeak)
    : modes_(modesFollowed(setup)),
      twins_(twinsOf(modes_)),
      blocks_{{0, CutUnknowns}},
      cuttingSpread_(cuttingSpreadOf(setup)),
      twoDirections_(setup.process.kind().threeDirections),
      unforeseenPeak_(static_cast<float>(unforeseenPeak)),
      highestPeak_(asDrawn(modes_.at(0)).peak()) {
    // From a machine's frame to a short tool, and well past the modes that are known.
    constexpr Interval usualHz{120.0, 4000.0};
    const auto [lowest, highest] = std::ranges::minmax(modes_, {}, &Mode::frequencyHz);
    logHz_ = {std::log(std::min(usualHz.low, lowest.frequencyHz / 2.0)),
              std::log(std::max(usualHz.high, 1.5 * highest.frequencyHz))};
    for (std::size_t mode = 0; mode < modes_.size() + unforeseenModes; ++mode) {
        blocks_.push_back({size(), mode < modes_.size() ? std::size_t{ModeUnknowns} : UnforeseenUnknowns});
    }
}

Draw Prior::nominal() const {
    Draw draw;
    for (const Mode& mode : modes_) {
        draw.add(asDrawn(mode));
    }
    return draw;
}

Draw Prior::draw(std::span<const float> unknowns) const {
    constexpr double ofRadialForce = 0.2;
    constexpr double ofProcessDamping = 0.5;
    constexpr Interval dampings{1e-3, 0.5};
    Draw draw{.radialForce = factorOf(ofRadialForce, unknowns[RadialForce]),
              .processDamping = factorOf(ofProcessDamping, unknowns[ProcessDamping]),
              .engagement = shareBelow(unknowns[WhichEngagement])};
    // Twins range from alike, as a slender tool's are, to unrelated.
    const float apart = shareBelow(unknowns[Unlikeness]);
    const float together = std::sqrt(1.0F - apart * apart);
    for (std::size_t i = 0; i < modes_.size(); ++i) {
        const auto deviations = [&](std::size_t part) {
            const float own = unknowns[blocks_[i + 1].first + part];
            return twins_[i] ? together * unknowns[blocks_[*twins_[i] + 1].first + part] + apart * own : own;
        };
        const ModeSpread& spread = modes_[i].spread;
        DrawnMode mode = asDrawn(modes_[i]);
        mode.hz *= factorOf(spread.frequency, deviations(Frequency));
        mode.damping = std::clamp(mode.damping * factorOf(spread.damping, deviations(Damping)),
                                  static_cast<float>(dampings.low), static_cast<float>(dampings.high));
        mode.compliance *= factorOf(spread.stiffness, deviations(Flexibility));
        draw.add(mode);
    }
    for (const Block& block : std::span(blocks_).last(unforeseenModes)) {
        addUnforeseen(draw, unknowns.subspan(block.first, block.count));
    }
    return draw;
}

void Prior::addUnforeseen(Draw& draw, std::span<const float> unknowns) const {
    // One in thirty has ten times the usual peak.
    constexpr float ofPeak = 1.25F;
    constexpr float faintest = 0.04F;
    constexpr float usualDamping = 0.035F;
    constexpr float ofDamping = 0.4F;
    constexpr float ofSplit = 0.06F;
    // Past this many deviations it moves in one direction only.
    constexpr float oneWay = 0.8F;
    const float peak = unforeseenPeak_ * std::exp(ofPeak * unknowns[Flexibility]);
    if (peak < faintest) {
        return;
    }
    const float damping = usualDamping * std::exp(ofDamping * unknowns[Damping]);
    DrawnMode mode{
        static_cast<float>(std::exp(std::lerp(logHz_.low, logHz_.high, shareBelow(unknowns[Frequency])))),
        damping, 2.0F * damping * peak * highestPeak_, twoDirections_ && unknowns[Leaning] > 0.0F};
    draw.add(mode);
    const float across = 1.0F - unknowns[Leaning] * unknowns[Leaning] / (oneWay * oneWay);
    if (twoDirections_ && across * peak > faintest) {
        draw.add(
            {mode.hz * std::exp(ofSplit * unknowns[Split]), damping, across * mode.compliance, !mode.inY});
    }
}

std::size_t Prior::unforeseenFrequency(std::size_t which) const {
    return blocks_.at(1 + modes_.size() + which).first + Frequency;
}

std::optional<float> Prior::unforeseenAt(double hz) const {
    const double share = (std::log(hz) - logHz_.low) / (logHz_.high - logHz_.low);
    return share > 0.0 && share < 1.0 ? std::optional(deviationsAt(static_cast<float>(share))) : std::nullopt;
}

} // namespace chatter::learn
