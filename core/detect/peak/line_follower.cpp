#include "core/detect/peak/line_follower.h"

#include "core/base/statistics.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chatter::peak {
namespace {

// A line moves this much as the wheel sags; the next harmonic is further off for up to 50 waves.
constexpr double sameLine = 0.01;
constexpr int mostMissed = 5;
// Ten minutes of cutting.
constexpr std::size_t mostPoints = 600;
constexpr std::size_t settlingPoints = 5;
// A line that falls to this share was ended by dressing or another speed, and grows anew.
constexpr double endedShare = 0.2;

// Run-out and unbalance give the first two harmonics. Without a speed: those of 3600 rpm, and of the mains.
constexpr double runOutOrders = 2.5;
constexpr double runOutHz = 125.0;
constexpr double speedError = 0.05;
// A line of this ratio outranks a weaker one that grows: chatter may have settled before the recording.
constexpr double plainRatio = 0.2;
// Chatter's overtone is never this many times the chatter itself.
constexpr double largestOvertone = 4.0;

bool near(double hz, double otherHz, double resolutionHz) {
    return std::abs(hz - otherHz) <= std::max(sameLine * hz, resolutionHz);
}

void refit(FollowedLine& line) {
    const std::optional<Growth> fresh = fitGrowth(line.points);
    // Once its start has left the memory, a fit stands until another rise follows.
    const bool forgotten = line.growth && line.points.size() == mostPoints;
    if (fresh && (!forgotten || fresh->end > line.growth->end)) {
        line.growth = fresh;
    }
}

} // namespace

double FollowedLine::settledRatio() const {
    if (growth && growth->goesOn(now())) {
        return now().ratio;
    }
    std::vector<double> ratios;
    for (const GrowthPoint& point : std::span(points).last(std::min(points.size(), settlingPoints))) {
        ratios.push_back(point.ratio);
    }
    return median(ratios);
}

void LineFollower::startOver() {
    air_ = std::exchange(last_, {});
    lines_.clear();
    lastForce_ = 0.0;
}

bool LineFollower::amongRunOut(double hz) const {
    return hz < runOutHz || (wheelHz_ && hz < runOutOrders * *wheelHz_);
}

void LineFollower::follow(const ForceLine& line, double resolutionHz, double force, double cuttingTime) {
    auto known = std::ranges::find_if(
        lines_, [&](const FollowedLine& each) { return near(line.hz, each.now().hz, resolutionHz); });
    const double reach = noiseReach * line.floor;
    if (known == lines_.end()) {
        const bool first = lastForce_ == 0.0;
        const double before = (first ? line.amplitude : last_.amplitudeNear(line.hz)) + reach;
        known = lines_.insert(
            known, {.leastAmplitude = before, .leastRatio = before / (first ? force : lastForce_)});
    } else if (known->missed == 0) {
        return; // a stronger line has continued it
    } else if (line.amplitude / force < endedShare * known->now().ratio) {
        known->points.clear();
        known->growth.reset();
    } else if (known->points.size() == mostPoints) {
        known->points.erase(known->points.begin());
    }
    known->points.push_back({cuttingTime, line.amplitude / force, line.floor / force, line.hz});
    known->missed = 0;
    known->amplitude = line.amplitude;
    known->leastAmplitude = std::min(known->leastAmplitude, line.amplitude + reach);
    known->leastRatio = std::min(known->leastRatio, (line.amplitude + reach) / force);
    // A heavier cut raises the amplitude of run-out, and a lighter one the ratio of unbalance; never both.
    known->grown =
        line.amplitude - reach > grownFactor * std::max(known->leastAmplitude, known->leastRatio * force);
}

bool LineFollower::couldChatter(const FollowedLine& line) const {
    const double hz = line.now().hz;
    if (line.missed > 0 || (wheelHz_ && std::abs(hz / *wheelHz_ - 1.0) < speedError)) {
        return false;
    }
    // A ratio that has doubled only because the force fell is that of a tone which the cut does not make.
    const bool forceFell =
        line.now().ratio / line.leastRatio > grownFactor * line.amplitude / line.leastAmplitude;
    return line.grown ||
           (!amongRunOut(hz) && !forceFell && line.amplitude > grownFactor * air_.amplitudeNear(hz));
}

bool LineFollower::isOvertone(const FollowedLine& line, double resolutionHz) const {
    return std::ranges::any_of(lines_, [&](const FollowedLine& lower) {
        return near(line.now().hz, 2.0 * lower.now().hz, resolutionHz) && couldChatter(lower) &&
               (lower.grown || !line.grown) && largestOvertone * lower.amplitude > line.amplitude;
    });
}

const FollowedLine* LineFollower::addCut(const ForceSpectrum& spectrum, double force, double cuttingTime) {
    std::erase_if(lines_, [](const FollowedLine& line) { return line.missed >= mostMissed; });
    for (FollowedLine& line : lines_) {
        ++line.missed;
    }
    for (const ForceLine& line : spectrum.lines) {
        follow(line, spectrum.resolutionHz, force, cuttingTime);
    }
    last_ = spectrum;
    lastForce_ = force;

    const auto rank = [](const FollowedLine& line) {
        return std::pair(line.grown || line.now().ratio >= plainRatio, line.amplitude);
    };
    FollowedLine* chosen = nullptr;
    for (FollowedLine& line : lines_) {
        if (couldChatter(line) && !isOvertone(line, spectrum.resolutionHz) &&
            (chosen == nullptr || rank(line) > rank(*chosen))) {
            chosen = &line;
        }
    }
    if (chosen != nullptr && chosen->grown) {
        refit(*chosen);
    }
    return chosen;
}

} // namespace chatter::peak
