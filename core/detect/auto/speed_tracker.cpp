#include "core/detect/auto/speed_tracker.h"

#include "core/base/units.h"

#include <algorithm>
#include <limits>

namespace chatter::tones {
namespace {

// The standard deviation of a given speed.
constexpr double givenError = usualSlip / 3.0;
// An override may put it further off. From a fifth on, one tooth harmonic would pass for another.
constexpr double farRange = 0.18;
// Harmonics nearer than this, in bins, merge under a Hann window.
constexpr double leastLineSpacing = 3.5;
// With no speed given, a series with a wider spacing is as likely a chatter tone's overtones.
constexpr double highestBlindHz = 1000.0;

// Above these orders the spindle's own jitter blurs a harmonic; a continuous cut forces only low ones.
constexpr double highestOrder = 200.0;
constexpr double highestTurningOrder = 16.0;

// Scores are log-likelihoods. Each hop keeps this part of the past: a memory of about one window.
constexpr double memory = 0.8;
constexpr double driftPerHop = 0.004; // the change of speed that costs one unit
constexpr double jumpCost = 8.0;
constexpr double farCost = 5.0;
constexpr double adriftCost = 15.0; // of a speed that misses the anchor
constexpr std::size_t keptHypotheses = 6;
constexpr std::size_t keptWhileFollowing = 3;

// Support that confirms a speed: about two clear harmonics near the given speed, three anywhere else.
constexpr double nearSupport = 4.5;
constexpr double farSupport = 8.0;

double distance(double hz, double referenceHz) {
    return std::abs(hz / referenceHz - 1.0);
}

/// Appends every `hz` / k from `low` to `high`.
void addDivisors(double hz, double low, double high, std::vector<double>& out) {
    const auto last = static_cast<int>(std::min(hz / low, highestOrder));
    for (int order = std::max(1, static_cast<int>(std::ceil(hz / high))); order <= last; ++order) {
        out.push_back(hz / order);
    }
}

// Harmonics of one speed all propose that speed.
std::vector<double> distinct(std::vector<double> speeds) {
    constexpr double same = 3e-4;
    std::ranges::sort(speeds);
    const auto repeats =
        std::ranges::unique(speeds, [](double kept, double next) { return distance(next, kept) < same; });
    speeds.erase(repeats.begin(), repeats.end());
    return speeds;
}

} // namespace

void SpeedTracker::setConditions(const CutConditions& conditions) {
    const std::optional<double> hz =
        conditions.speedRpm ? std::optional(spindleHz(*conditions.speedRpm)) : std::nullopt;
    if (hz.has_value() != givenHz_.has_value() || (hz && distance(*hz, *givenHz_) > usualSlip)) {
        *this = {};
    }
    givenHz_ = hz;
    teeth_ = conditions.teeth;
}

bool SpeedTracker::following() const {
    return measured_ && hypotheses_.front().age >= hopsPerWindow;
}

// Rivals are costly to look for. That is done once a window, and less often while one speed keeps fitting.
bool SpeedTracker::searching() const {
    const bool sure = following() && hypotheses_.front().age >= 4 * hopsPerWindow;
    return hops_ % ((sure ? 3 : 1) * hopsPerWindow) == 0;
}

std::vector<double> SpeedTracker::candidates(std::span<const CombLine> lines, double lowestHz) const {
    constexpr std::size_t sourceLines = 10;
    constexpr std::size_t blindSourceLines = 5;
    constexpr double highestFarOrder = 24.0;
    constexpr double mostStepsApart = 8.0;

    std::vector<double> result;
    for (const Hypothesis& hypothesis : hypotheses_) {
        result.push_back(hypothesis.fit.hz);
    }
    const bool searching = this->searching();
    if (!searching && following()) {
        constexpr std::size_t followedLines = 2;
        for (const CombLine& line : lines.first(std::min(lines.size(), followedLines))) {
            addDivisors(line.hz, *lastMeasuredHz_ * (1.0 - usualSlip), *lastMeasuredHz_ * (1.0 + usualSlip),
                        result);
        }
        return result;
    }
    if (!givenHz_ && !searching && !hypotheses_.empty()) {
        return result;
    }
    if (!givenHz_) {
        lines = lines.first(std::min(lines.size(), blindSourceLines));
        for (std::size_t index = 0; index < lines.size(); ++index) {
            addDivisors(lines[index].hz, std::max(lowestHz, lines[index].hz / (2.0 * highestFarOrder)),
                        highestBlindHz, result);
            for (const CombLine& other : lines.first(index)) {
                const double apart = std::abs(lines[index].hz - other.hz);
                addDivisors(apart, std::max(lowestHz, apart / mostStepsApart), highestBlindHz, result);
            }
        }
        return result;
    }
    result.push_back(*givenHz_);
    for (const CombLine& line : lines.first(std::min(lines.size(), sourceLines))) {
        const double range =
            (searching || measured_) && line.hz < highestFarOrder * *givenHz_ ? farRange : usualSlip;
        addDivisors(line.hz, *givenHz_ * (1.0 - range), *givenHz_ * (1.0 + range), result);
        if (lastMeasuredHz_ && distance(*lastMeasuredHz_, *givenHz_) > range - givenError) {
            addDivisors(line.hz, *lastMeasuredHz_ * (1.0 - usualSlip), *lastMeasuredHz_ * (1.0 + usualSlip),
                        result);
        }
    }
    return result;
}

double SpeedTracker::surprise(double hz) const {
    if (!givenHz_) {
        return 0.0;
    }
    const double off = std::min(distance(hz, *givenHz_), distance(hz, lastMeasuredHz_.value_or(*givenHz_)));
    const bool adrift = anchorHops_ >= hopsPerWindow &&
                        !matchComb(anchor_.hz, anchor_.errorHz, hz, 0.25 * driftPerHop * hz).meets();
    return std::min(farCost, 0.5 * std::pow(off / (2.0 * givenError), 2.0)) + (adrift ? adriftCost : 0.0);
}

void SpeedTracker::noteAnchor(std::span<const CombLine> lines) {
    constexpr double leastShare = 0.05;
    const auto stays = [&](const CombLine& line) {
        return line.share > leastShare && std::abs(line.hz - anchor_.hz) < 2.0 * anchor_.errorHz;
    };
    if (anchorHops_ > 0 && std::ranges::any_of(lines, stays)) {
        ++anchorHops_;
        return;
    }
    anchorHops_ = 0;
    // At the first two harmonics there is hardly any chatter that could have drawn the speed to itself. A
    // pump could, but then few other lines would fit.
    if (measured_ && teeth_ > 2 && givenHz_ && !lines.empty() && hypotheses_.front().fit.holdsStrongest &&
        lines.front().hz < 2.5 * *lastMeasuredHz_ && hypotheses_.front().support > 2.0 * farSupport) {
        anchor_ = lines.front();
        anchorHops_ = 1;
    }
}

SpeedTracker::Hypothesis SpeedTracker::extend(const CombFit& fit) const {
    Hypothesis next{.fit = fit, .score = hypotheses_.empty() ? 0.0 : -jumpCost};
    double pastSupport = hypotheses_.empty() ? fit.support : 0.0;
    for (const Hypothesis& past : hypotheses_) {
        const double score = memory * past.score - distance(fit.hz, past.fit.hz) / driftPerHop;
        if (score > next.score) {
            next.score = score;
            pastSupport = past.support;
            next.age = fit.support > 0.0 && distance(fit.hz, past.fit.hz) < driftPerHop ? past.age + 1 : 0;
        }
    }
    next.score += fit.score - surprise(fit.hz);
    next.support = 0.5 * (pastSupport + fit.support);
    return next;
}

bool SpeedTracker::confirmed(const Hypothesis& best) const {
    if (best.fit.support == 0.0) {
        return false;
    }
    const bool expected = givenHz_ && distance(best.fit.hz, *givenHz_) <= usualSlip;
    const bool followed = measured_ && distance(best.fit.hz, *lastMeasuredHz_) <= usualSlip;
    if (expected || followed) {
        return best.support >= (followed ? 0.6 : 1.0) * nearSupport;
    }
    // A voice has harmonics too, but does not hold its pitch for a window.
    const bool held = best.age >= hopsPerWindow || !givenHz_;
    const bool wide = best.fit.wideSupport >= nearSupport || !givenHz_;
    return held && wide && best.support >= farSupport &&
           (best.fit.holdsStrongest || best.support >= 1.5 * farSupport || !givenHz_);
}

Spindle SpeedTracker::update(std::span<const Spectrum> spectra) {
    const double lowestHz = leastLineSpacing * spectra.front().binHz;
    Spindle spindle{.given = givenHz_.has_value(), .teeth = teeth_};
    if (givenHz_ && *givenHz_ < lowestHz) {
        return spindle;
    }
    const double highestHz = givenHz_ ? *givenHz_ * (teeth_ == 1 ? highestTurningOrder : highestOrder)
                                      : std::numeric_limits<double>::max();
    const std::vector<CombLine> lines =
        combLines(spectra, highestHz, givenHz_ && teeth_ ? std::optional(*givenHz_ * *teeth_) : std::nullopt);
    const CombKind kind = givenHz_ ? CombKind{.teeth = teeth_.value_or(1)} : CombKind{.finestHz = lowestHz};

    noteAnchor(lines);
    std::vector<Hypothesis> rough;
    for (const double hz : distinct(candidates(lines, lowestHz))) {
        rough.push_back(extend(scoreComb(lines, hz, kind)));
    }
    std::ranges::stable_sort(rough, std::greater{}, &Hypothesis::score);
    std::vector<Hypothesis> next;
    const std::size_t most = following() && !searching() ? keptWhileFollowing : keptHypotheses;
    for (const Hypothesis& candidate : rough) {
        const auto known = [&](double hz) {
            return std::ranges::any_of(next, [hz](const Hypothesis& kept) {
                return distance(hz, kept.fit.hz) < 0.25 * driftPerHop;
            });
        };
        if (next.size() < most && !known(candidate.fit.hz)) {
            const CombFit fit = refineComb(lines, candidate.fit.hz, kind);
            if (!known(fit.hz) && fit.hz >= lowestHz) {
                next.push_back(extend(fit));
            }
        }
    }
    std::ranges::stable_sort(next, std::greater{}, &Hypothesis::score);
    const double bestScore = next.empty() ? 0.0 : next.front().score;
    for (Hypothesis& hypothesis : next) {
        hypothesis.score -= bestScore;
    }
    hypotheses_ = std::move(next);
    ++hops_;

    measured_ = !hypotheses_.empty() && confirmed(hypotheses_.front());
    spindle.measured = measured_;
    if (measured_) {
        spindle.hz = hypotheses_.front().fit.hz;
        spindle.errorHz = hypotheses_.front().fit.errorHz;
        lastMeasuredHz_ = spindle.hz;
    } else if (givenHz_) {
        spindle.hz = *givenHz_;
        spindle.errorHz = givenError * *givenHz_;
    }
    return spindle;
}

} // namespace chatter::tones
