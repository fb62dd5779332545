#include "core/tap/ring.h"

#include "core/base/error.h"
#include "core/base/units.h"
#include "core/tap/heard_modes.h"
#include "core/tap/ring_down.h"
#include "core/tap/ring_poles.h"
#include "core/tap/ring_search.h"
#include "core/wording/ring.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <utility>

namespace chatter {
namespace {

using tap::echoingRipple;
using tap::FittedRing;
using tap::isCrowded;
using tap::leastToolDamping;
using tap::mostRingDamping;
using tap::powerDb;

constexpr double shortestRing = 0.02; // s

/// The strikes of one channel.
struct Hearing {
    std::string channel;
    std::vector<JudgedStrike> strikes;
    std::vector<tap::RingDown> rings; ///< of the used ones, in their order
    std::size_t length = 0;           ///< samples that each has
};

Message faultOf(const Strike& strike, const tap::RingDown& ring, std::size_t length) {
    constexpr double leastClarity = 1.5;
    constexpr double leastFading = 1.5;
    constexpr double longestClipping = 0.1; // s
    if (!strike.rejection.empty()) {
        return strike.rejection;
    }
    if (ring.clipped && static_cast<double>(ring.start) >
                            static_cast<double>(strike.last) + longestClipping * strike.rateHz) {
        return say::strikeClipsThroughout();
    }
    if (ring.ring().size() < length) {
        return say::strikeCutShort();
    }
    if (ring.clarity < leastClarity) {
        return say::strikeTooFaint();
    }
    return ring.fading < leastFading ? say::strikeDoesNotFade() : Message();
}

Hearing hearingOf(const std::vector<std::shared_ptr<const Strike>>& strikes) {
    constexpr std::size_t mostFitted = 12;
    Hearing hearing{.channel = strikes.front()->channel};
    const double rateHz = strikes.front()->rateHz;
    std::vector<tap::RingDown> rings;
    std::size_t longest = 0;
    for (const auto& strike : strikes) {
        if (strike->rateHz != rateHz) {
            throw Error(say::ringRatesDiffer(rateHz, strike->rateHz));
        }
        rings.push_back(tap::ringDownOf(*strike));
        longest = std::max(longest, rings.back().ring().size());
    }
    // Short records keep a fifth in hand, for a later start.
    hearing.length = std::clamp(longest * 4 / 5, static_cast<std::size_t>(shortestRing * rateHz),
                                static_cast<std::size_t>(ringSeconds * rateHz)) /
                     2 * 2;
    std::vector<std::size_t> good;
    for (std::size_t index = 0; index < strikes.size(); ++index) {
        const Message fault = faultOf(*strikes[index], rings[index], hearing.length);
        hearing.strikes.push_back({strikes[index], powerDb(rings[index].clarity), false,
                                   fault.empty() ? say::strikeNotNeeded() : fault});
        if (fault.empty()) {
            good.push_back(index);
        }
    }
    std::ranges::stable_sort(good, std::greater(), [&](std::size_t index) { return rings[index].clarity; });
    good.resize(std::min(good.size(), mostFitted));
    std::ranges::sort(good);
    for (const std::size_t index : good) {
        hearing.strikes[index].used = true;
        hearing.rings.push_back(std::move(rings[index]));
    }
    return hearing;
}

FittedRing fittedRing(const std::vector<tap::RingDown>& rings, std::size_t length,
                      const std::stop_token& stop) {
    FittedRing fitted{tap::ringLinesOf(rings, length), {}};
    fitted.found = tap::findPoles(fitted.lines, stop);
    return fitted;
}

/// Whether a fit from a later start still hears the tool well, and leaves less than this share of the misfit.
bool isCleaner(const FittedRing& later, const FittedRing& earlier, double share) {
    constexpr double wellHeard = 10.0; // times the threshold
    const bool hearsTool = std::ranges::any_of(later.found.fit.poles, [&](const tap::Pole& pole) {
        return pole.decay > leastToolDamping * pole.omega && pole.decay < mostRingDamping * pole.omega &&
               pole.need > wellHeard * later.found.threshold;
    });
    return hearsTool &&
           (later.found.ripple < share * earlier.found.ripple ||
            (isCrowded(earlier) && !isCrowded(later) && later.found.ripple < 2.0 * earlier.found.ripple));
}

/// False if the record is too short for it.
bool startLater(tap::RingDown& ring, std::size_t samples, std::size_t length) {
    const bool fits = ring.ring().size() >= samples + length;
    ring.start += fits ? samples : 0;
    ring.bounced = ring.bounced || fits;
    return fits;
}

/// Only of the strikes that fit worst, since one bounce spoils the fit of all a little. False if none moved.
bool startPastBlows(std::vector<tap::RingDown>& rings, const FittedRing& fitted, std::size_t length) {
    constexpr double amongWorst = 0.3;
    const Eigen::ArrayXXd error = fitted.found.fit.error.cwiseAbs2();
    const Eigen::ArrayXd misfits = (error.colwise().sum() - fitted.lines.noise.sum()).max(0.0) /
                                   fitted.lines.values.colwise().squaredNorm().array();
    bool moved = false;
    for (Eigen::Index column = 0; column < misfits.size(); ++column) {
        tap::RingDown& ring = rings[static_cast<std::size_t>(column)];
        const std::optional<std::size_t> blow = tap::laterBlow(fitted.lines, fitted.found.fit, column);
        if (blow && misfits[column] >= amongWorst * misfits.maxCoeff()) {
            const auto contact = static_cast<std::size_t>(tap::contactSeconds * ring.rateHz);
            moved = startLater(ring, *blow + contact, length) || moved;
        }
    }
    return moved;
}

/// A bounce or an echo that comes while the tool still rings loudly shows only in the misfit. The strike is
/// then taken from there on, if that does away with most of the misfit.
void skipLaterBlows(FittedRing& best, Hearing& hearing, const std::stop_token& stop) {
    constexpr int mostRounds = 5;
    constexpr double cleanRipple = 3e-4;
    std::vector<tap::RingDown> rings = hearing.rings;
    FittedRing latest = best;
    for (int round = 0; round < mostRounds && best.found.ripple > cleanRipple && !stop.stop_requested();
         ++round) {
        if (!startPastBlows(rings, latest, hearing.length)) {
            return;
        }
        latest = fittedRing(rings, hearing.length, stop);
        if (isCleaner(latest, best, 0.5)) {
            best = latest;
            hearing.rings = rings;
        }
    }
}

/// Where the fit is too poor to show the blow, later starts are simply tried.
void tryLaterStarts(FittedRing& best, Hearing& hearing, const std::stop_token& stop) {
    const std::vector<tap::RingDown> original = hearing.rings;
    for (const double seconds : {0.003, 0.008, 0.02, 0.04}) {
        const bool troubled =
            best.found.ripple > echoingRipple || tap::hasComb(best) || (isCrowded(best) && seconds < 0.01);
        if (!troubled || stop.stop_requested()) {
            return;
        }
        std::vector<tap::RingDown> rings = original;
        for (tap::RingDown& ring : rings) {
            startLater(ring, static_cast<std::size_t>(seconds * ring.rateHz), hearing.length);
        }
        if (FittedRing later = fittedRing(rings, hearing.length, stop); isCleaner(later, best, 0.03)) {
            best = std::move(later);
            hearing.rings = std::move(rings);
        }
    }
}

/// A mode that had died away before the later start is known only from the poorer fit.
std::vector<HeardMode> withThoseGone(std::vector<HeardMode> heard, const std::vector<HeardMode>& early,
                                     const Hearing& hearing) {
    constexpr double gone = 3.0; // time constants
    constexpr double apart = 0.15;
    double skipped = HUGE_VAL;
    for (const tap::RingDown& ring : hearing.rings) {
        skipped = std::min(skipped, static_cast<double>(ring.start - ring.blow) / ring.rateHz);
    }
    for (HeardMode mode : early) {
        if (twoPi * mode.frequencyHz * mode.dampingRatio * skipped > gone &&
            std::ranges::all_of(heard, [&](const HeardMode& other) {
                return std::abs(other.frequencyHz / mode.frequencyHz - 1.0) > apart;
            })) {
            mode.dampingDoubtful = true;
            heard.push_back(mode);
        }
    }
    std::ranges::sort(heard, {}, &HeardMode::frequencyHz);
    return heard;
}

std::vector<Ring::Line> ringSpectrum(const FittedRing& fitted) {
    const tap::RingLines& lines = fitted.lines;
    const Eigen::ArrayXd measured = lines.values.cwiseAbs2().rowwise().sum();
    const Eigen::ArrayXd model = (lines.values - fitted.found.fit.error).cwiseAbs2().rowwise().sum();
    const double top = measured.maxCoeff();
    std::vector<Ring::Line> spectrum;
    for (Eigen::Index row = 0; row < measured.size(); ++row) {
        const double noise = static_cast<double>(lines.values.cols()) * lines.noise[row];
        spectrum.push_back({lines.hz(row), powerDb(measured[row] / top), powerDb((model[row] + noise) / top),
                            powerDb(noise / top)});
    }
    return spectrum;
}

bool isChoiceFor(const HeardMode& mode, double hz) {
    constexpr double drift = 0.008;
    return std::abs(hz / mode.frequencyHz - 1.0) < drift;
}

void addRingWarnings(Ring& ring, double ripple) {
    if (ring.modes().empty()) {
        ring.warnings.push_back(say::noRingStandsOut());
    } else if (ripple > echoingRipple) {
        ring.warnings.push_back(say::ringEchoes());
    }
    for (const HeardMode& mode : ring.heard) {
        if (!mode.objection.empty()) {
            ring.warnings.push_back(mode.objection);
        } else if (mode.dampingDoubtful) {
            ring.warnings.push_back(say::dampingDoubtful(mode.frequencyHz));
        }
    }
    if (ring.usedStrikes() == 1 && !ring.modes().empty()) {
        ring.warnings.push_back(say::onlyOneStrike());
    }
}

/// With it comes how much its modes explain, which is at least 1 if a strike is used.
std::pair<Ring, double> ringOfChannel(Hearing hearing, const std::stop_token& stop) {
    Ring ring;
    ring.channel = hearing.channel;
    ring.strikes = hearing.strikes;
    if (hearing.rings.empty()) {
        ring.failure = say::noStrikeUsable(ring.strikes.back().remark);
        return {ring, 0.0};
    }
    FittedRing fitted = fittedRing(hearing.rings, hearing.length, stop);
    const bool mimicked = isCrowded(fitted) && fitted.found.ripple < echoingRipple;
    const std::vector<HeardMode> early =
        mimicked ? std::vector<HeardMode>() : tap::heardIn(fitted, hearing.rings);
    skipLaterBlows(fitted, hearing, stop);
    tryLaterStarts(fitted, hearing, stop);
    auto used = hearing.rings.begin();
    for (JudgedStrike& strike : ring.strikes) {
        if (strike.used) {
            const Message clipped = used->clipped ? say::strikeClipped() : Message();
            strike.remark = (used++)->bounced ? say::strikeBounced() : clipped;
        }
    }
    ring.heard = withThoseGone(tap::heardIn(fitted, hearing.rings), early, hearing);
    ring.spectrum = ringSpectrum(fitted);
    addRingWarnings(ring, fitted.found.ripple);
    if (tap::isDistorted(fitted)) {
        ring.warnings.push_back(say::ringDistorted());
    }
    double evidence = 1.0;
    for (const tap::Pole& pole : fitted.found.fit.poles) {
        const double hz = std::hypot(pole.omega, pole.decay) / twoPi;
        evidence += std::ranges::count(ring.modes(), hz, &Mode::frequencyHz) > 0 ? pole.need : 0.0;
    }
    return {ring, evidence};
}

} // namespace

std::size_t Ring::usedStrikes() const {
    return static_cast<std::size_t>(std::ranges::count_if(strikes, &JudgedStrike::used));
}

bool HeardChoices::takes(const HeardMode& mode) const {
    const auto isOwn = std::bind_front(isChoiceFor, mode);
    return mode.objection.empty() ? std::ranges::none_of(leftOutHz, isOwn)
                                  : std::ranges::any_of(takenHz, isOwn);
}

void HeardChoices::choose(const HeardMode& mode, bool taken) {
    std::vector<double>& overruled = mode.objection.empty() ? leftOutHz : takenHz;
    std::erase_if(overruled, std::bind_front(isChoiceFor, mode));
    if (taken != mode.objection.empty()) {
        overruled.push_back(mode.frequencyHz);
    }
}

std::vector<Mode> Ring::modes(TapPlace place, const HeardChoices& choices) const {
    std::vector<Mode> found;
    for (const HeardMode& mode : heard) {
        if (choices.takes(mode)) {
            found.push_back({.direction = place.direction,
                             .frequencyHz = mode.frequencyHz,
                             .dampingRatio = mode.dampingRatio,
                             .body = place.body});
        }
    }
    return found;
}

Ring ringOf(std::span<const std::shared_ptr<const Strike>> strikes, const std::stop_token& stop) {
    std::map<std::string, std::vector<std::shared_ptr<const Strike>>> channels;
    for (const auto& strike : strikes) {
        channels[strike->channel].push_back(strike);
    }
    Ring ring;
    ring.failure = say::noStrikeFound();
    double best = -1.0;
    // Not simply the loudest: a hammer's force that is not named as one is loud, but does not ring.
    for (const auto& [name, own] : channels) {
        if (auto [other, evidence] = ringOfChannel(hearingOf(own), stop); evidence > best) {
            ring = std::move(other);
            best = evidence;
        }
    }
    if (channels.size() > 1) {
        ring.warnings.push_back(say::ringChannelChosen(ring.channel));
    }
    return ring;
}

} // namespace chatter
