#include "core/tap/heard_modes.h"

#include "core/base/units.h"
#include "core/tap/ring_poles.h"
#include "core/wording/ring.h"

namespace chatter::tap {
namespace {

/// Whether it is what is left of a steady tone that could not be taken out exactly.
bool isLeftOfTone(const Pole& pole, std::span<const RingDown> rings) {
    const double near = twoPi / ringSeconds;
    const bool lasts = pole.decay * ringSeconds < 0.3;
    return lasts || std::ranges::any_of(rings, [&](const RingDown& ring) {
               return std::ranges::any_of(ring.tones, [&](const SteadyTone& tone) {
                   return std::abs(twoPi * tone.frequencyHz - pole.omega) < 2.0 * near + pole.decay &&
                          pole.amplitudes.mean() < tone.amplitude && pole.decay < 2.0 * near;
               });
           });
}

/// Whether an echo of a stronger neighbour could have made it.
bool isInShadow(const Pole& pole, const FittedRing& fitted) {
    const double share = std::min(3.0, 100.0 * fitted.found.ripple);
    const double own = powerOf(pole, pole.omega, fitted.lines);
    return std::ranges::any_of(fitted.found.fit.poles, [&](const Pole& other) {
        return other.need > pole.need && own < share * std::min(1.0, other.decay / pole.decay) *
                                                   powerOf(other, pole.omega, fitted.lines);
    });
}

bool isInOneStrike(const Pole& pole, const RingLines& lines, std::span<const RingDown> rings) {
    constexpr int fewestToTell = 3;
    constexpr double nearlyAll = 0.95;
    const Eigen::ArrayXd shares =
        pole.amplitudes.square() / lines.values.colwise().squaredNorm().transpose().array();
    // A strike whose start was skipped may have lost it.
    const auto whole = std::ranges::count_if(rings, [&](const RingDown& ring) {
        return static_cast<double>(ring.start - ring.blow) / ring.rateHz < contactSeconds + 1.0 / pole.decay;
    });
    return whole >= fewestToTell && shares.maxCoeff() > nearlyAll * shares.sum();
}

/// Among strong echoes a peak splits, and the echo of the blow's click has faint narrow peaks of its own.
void dropRoomPeaks(std::vector<HeardMode>& heard) {
    constexpr double splitShare = 0.05;
    constexpr double roomDamping = 0.008;
    constexpr double narrowBelowDb = 15.0;
    constexpr double anyBelowDb = 42.0;
    std::erase_if(heard, [all = heard](const HeardMode& mode) {
        return std::ranges::any_of(all, [&](const HeardMode& other) {
            const double below = other.levelDb - mode.levelDb;
            const bool narrow = mode.dampingRatio < roomDamping;
            const bool beside = std::abs(other.frequencyHz / mode.frequencyHz - 1.0) < splitShare;
            return below > (narrow ? narrowBelowDb : anyBelowDb) ||
                   (below > 0.0 && beside && (narrow || other.objection.empty()));
        });
    });
}

/// Whether it is faint, and turns and decays as the product of these three does.
bool isProductOf(const Pole& pole, const Pole& one, const Pole& two, const Pole& three) {
    constexpr double faint = 0.6;
    const double decay = one.decay + two.decay + three.decay;
    const auto isAt = [&](double omega) { return std::abs(std::abs(omega) - pole.omega) < decay; };
    return std::abs(pole.decay - decay) < 0.45 * decay &&
           pole.amplitudes.maxCoeff() < faint * one.amplitudes.maxCoeff() &&
           (isAt(one.omega + two.omega + three.omega) || isAt(one.omega + two.omega - three.omega) ||
            isAt(one.omega - two.omega + three.omega) || isAt(one.omega - two.omega - three.omega));
}

const Pole& loudestPole(const std::vector<Pole>& poles) {
    return *std::ranges::max_element(poles, {}, [](const Pole& pole) { return pole.amplitudes.maxCoeff(); });
}

bool isDistortion(const Pole& pole, const FittedRing& fitted) {
    constexpr double higherOrders = 1e-3; // of the loudest's power, below which they lie
    const std::vector<Pole>& poles = fitted.found.fit.poles;
    const Pole& loudest = loudestPole(poles);
    if (powerOf(pole, pole.omega, fitted.lines) <
        higherOrders * powerOf(loudest, loudest.omega, fitted.lines)) {
        return true;
    }
    return std::ranges::any_of(poles, [&](const Pole& two) {
        return std::ranges::any_of(poles, [&](const Pole& three) {
            return two.need > pole.need && three.need > pole.need && isProductOf(pole, loudest, two, three);
        });
    });
}

bool overlap(const Pole& one, const Pole& other) {
    constexpr double widths = 4.0;
    return std::abs(one.omega - other.omega) < widths * (one.decay + other.decay);
}

bool isShortLived(const Pole& pole) {
    return pole.decay > 0.5 * mostRingDamping * pole.omega;
}

/// The ends of a comb are uneven, so in a fit that has one all is suspect that is not among the strongest.
bool mayBeOfComb(const Pole& pole, const std::vector<Pole>& poles) {
    constexpr double strongShare = 0.1;
    return std::ranges::any_of(poles, [&](const Pole& other) {
        return pole.need < (overlap(pole, other) ? 1.0 : strongShare) * other.need;
    });
}

/// Drops what is too faint beside the tool's loudest mode, and refers the levels to the highest.
void rankByLevel(std::vector<HeardMode>& heard) {
    constexpr double faintestDb = -40.0;
    double top = -HUGE_VAL;
    double topOfTool = -HUGE_VAL;
    for (const HeardMode& mode : heard) {
        top = std::max(top, mode.levelDb);
        topOfTool = mode.objection.empty() ? std::max(topOfTool, mode.levelDb) : topOfTool;
    }
    std::erase_if(heard, [&](const HeardMode& mode) { return mode.levelDb < topOfTool + faintestDb; });
    std::ranges::for_each(heard, [top](HeardMode& mode) { mode.levelDb -= top; });
}

} // namespace

bool hasComb(const FittedRing& fitted) {
    std::vector<Pole> poles = fitted.found.fit.poles;
    constexpr std::ptrdiff_t fewestTeeth = 5;
    constexpr double evenness = 0.25;
    std::ranges::sort(poles, {}, &Pole::omega);
    const auto gapBefore = [](auto pole) { return pole->omega - (pole - 1)->omega; };
    for (auto first = poles.begin(); first != poles.end(); ++first) {
        auto end = first + 1;
        while (end != poles.end() && overlap(*end, *(end - 1)) &&
               std::abs(gapBefore(end) / gapBefore(first + 1) - 1.0) < evenness) {
            ++end;
        }
        if (end - first >= fewestTeeth) {
            return true;
        }
    }
    return false;
}

bool isCrowded(const FittedRing& fitted) {
    return std::ranges::count_if(fitted.found.fit.poles, isShortLived) >= 3 || hasComb(fitted);
}

bool isDistorted(const FittedRing& fitted) {
    // A cube has a part at the tone's own frequency and one at thrice that, and both decay three times as
    // fast.
    const std::vector<Pole>& poles = fitted.found.fit.poles;
    if (poles.empty()) {
        return false;
    }
    const Pole& loudest = loudestPole(poles);
    const auto hasCube = [&](bool above) {
        return std::ranges::any_of(poles, [&](const Pole& pole) {
            return (pole.omega > 2.0 * loudest.omega) == above &&
                   isProductOf(pole, loudest, loudest, loudest);
        });
    };
    return hasCube(false) &&
           (hasCube(true) || 3.0 * loudest.omega > twoPi * fitted.lines.hz(fitted.lines.values.rows()));
}

std::vector<HeardMode> heardIn(const FittedRing& fitted, std::span<const RingDown> rings) {
    constexpr double doubtfulError = 0.1; // one deviation, of the damping
    constexpr double hopelessError = 0.5;
    constexpr double lowestRingHz = 60.0;
    constexpr double clickDecay = 2000.0; // 1/s: what dies faster may be the end of the click
    const bool combed = hasComb(fitted);
    const bool crowded = isCrowded(fitted);
    const bool distorted = isDistorted(fitted);
    const double topHz = fitted.lines.hz(fitted.lines.values.rows());
    std::vector<HeardMode> heard;
    for (const Pole& pole : fitted.found.fit.poles) {
        const double omega = std::hypot(pole.omega, pole.decay);
        HeardMode mode{omega / twoPi,
                       pole.decay / omega,
                       powerDb(powerOf(pole, pole.omega, fitted.lines) / fitted.lines.power.sum()),
                       !(pole.decayError < doubtfulError * pole.decay),
                       {}};
        if (mode.dampingRatio > mostRingDamping || mode.frequencyHz < lowestRingHz ||
            mode.frequencyHz > topHz || isLeftOfTone(pole, rings) || isInShadow(pole, fitted) ||
            (pole.decay > clickDecay && mode.dampingDoubtful) || (distorted && isDistortion(pole, fitted))) {
            continue;
        }
        if ((combed && mayBeOfComb(pole, fitted.found.fit.poles)) || (crowded && isShortLived(pole))) {
            continue;
        }
        mode.dampingDoubtful = mode.dampingDoubtful || crowded;
        if (mode.dampingRatio < leastToolDamping) {
            mode.objection = say::strikerRings(mode.frequencyHz);
        } else if (!(pole.decayError < hopelessError * pole.decay)) {
            continue;
        } else if (isInOneStrike(pole, fitted.lines, rings)) {
            mode.objection = say::ringInOneStrike(mode.frequencyHz);
        }
        heard.push_back(mode);
    }
    if (fitted.found.ripple > 5.0 * echoingRipple) {
        dropRoomPeaks(heard);
    }
    rankByLevel(heard);
    std::ranges::sort(heard, {}, &HeardMode::frequencyHz);
    return heard;
}

} // namespace chatter::tap
