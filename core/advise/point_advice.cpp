#include "core/advise/point_advice.h"

#include "core/process/engagement.h"
#include "core/process/machine_load.h"
#include "core/stability/finish/steady_cut.h"
#include "core/stability/planning/best_cuts.h"
#include "core/stability/planning/remedies.h"
#include "core/wording/advice.h"
#include "core/wording/stability.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <future>
#include <map>

namespace chatter {
namespace {

// The search is on a grid of ratios. One step of it is also the room that is kept around the answer.
constexpr double nearbySpeedStep = 0.005;
constexpr double depthStep = 0.03;
/// Lobes are narrow in speed: 1 % of it counts as far as 3 % of depth.
constexpr double depthWeight = 1.0 / 3.0;
constexpr double speedReach = 2.0;
constexpr double shallowestFraction = 0.01;

// The digits that are shown. The point that is checked is the one that the user reads.
constexpr int speedDigits = 4;
constexpr int shownDigits = 3;

enum class Rounding { Down, Up };

double toDigits(double value, int digits, Rounding rounding) {
    const double scale = std::pow(10.0, digits - 1 - std::floor(std::log10(value)));
    constexpr double noise = 1e-9;
    return (rounding == Rounding::Up ? std::ceil(value * scale - noise) : std::floor(value * scale + noise)) /
           scale;
}

double shown(double value, Rounding rounding = Rounding::Down) {
    return toDigits(value, shownDigits, rounding);
}

class StableSearch {
public:
    StableSearch(const Model& model, const OperatingPoint& point) : model_(model), point_(point) {
        const ModelTraits& traits = model.traits();
        const double deepest = std::max(traits.depths.high, speedReach * point.depth);
        const auto last = static_cast<int>(std::log(deepest / point.depth) / depthStep);
        for (auto step = static_cast<int>(std::log(shallowestFraction) / depthStep); step <= last; ++step) {
            depths_.push_back(step == 0 ? point.depth : shown(point.depth * std::exp(depthStep * step)));
        }
    }

    std::optional<OperatingPoint> nearest(Interval speedsRpm, const std::stop_token& stop) {
        const double reach =
            std::max(std::log(point_.speedRpm / speedsRpm.low), std::log(speedsRpm.high / point_.speedRpm));
        for (int away = 0; away * nearbySpeedStep <= std::min(reach, distance_) && !stop.stop_requested();
             ++away) {
            for (const int step : {-away, away}) {
                if (speedAt(step) >= speedsRpm.low && speedAt(step) <= speedsRpm.high) {
                    look(step);
                }
            }
        }
        return best_;
    }

private:
    [[nodiscard]] double speedAt(int step) const {
        return step == 0 ? point_.speedRpm
                         : toDigits(point_.speedRpm * std::exp(nearbySpeedStep * step), speedDigits,
                                    Rounding::Down);
    }

    bool stable(int step, std::size_t row) {
        std::vector<Cell>& column = columns_[step];
        if (column.empty()) {
            column.resize(depths_.size());
            model_.solveColumn(speedAt(step), depths_, Layer::Class, column);
        }
        return column[row].stability == Stability::Stable;
    }

    void look(int step) {
        for (std::size_t row = 1; row + 1 < depths_.size(); ++row) {
            const double distance =
                std::hypot(nearbySpeedStep * step, depthWeight * std::log(depths_[row] / point_.depth));
            if (distance < distance_ && stable(step, row) && stable(step, row - 1) && stable(step, row + 1) &&
                stable(step - 1, row) && stable(step + 1, row)) {
                distance_ = distance;
                best_ = {speedAt(step), depths_[row]};
            }
        }
    }

    const Model& model_;
    OperatingPoint point_;
    std::vector<double> depths_;
    std::map<int, std::vector<Cell>> columns_;
    std::optional<OperatingPoint> best_;
    double distance_ = INFINITY;
};

Interval allowedSpeeds(const Setup& setup, double speedRpm) {
    const Interval machine = advisableSpeedsRpm(setup);
    const double high =
        std::isfinite(machine.high) ? machine.high : speedReach * std::max(speedRpm, machine.low);
    return {machine.low > 0.0 ? machine.low : std::min(speedRpm, high) / speedReach, high};
}

Length shownLength(double metres, Rounding rounding = Rounding::Down) {
    return {shown(metres / millimetre, rounding) * millimetre};
}

/// A length on the chart's vertical axis.
Message amount(const Model& model, double depth) {
    return (model.traits().depthIsWidth ? say::ofWidth : say::ofDepth)(shownLength(depth));
}

/// By how much the loop's gain can be multiplied before it reaches the boundary.
std::optional<double> gainFactor(const PointResult& result) {
    if (!result.gainMarginDb || !std::isfinite(*result.gainMarginDb)) {
        return std::nullopt;
    }
    return std::pow(10.0, *result.gainMarginDb / 20.0);
}

/// The loop's gain goes with the width, and with the square of the feed, which also sets the dulling.
Message widthOrFeed(const Setup& setup, double factor) {
    const Engagement wheel = engagementOf(setup);
    const double width = wheel.sweptWidth.value_or(0.0);
    // Less would not show in the digits of an inch.
    constexpr double leastLowering = 0.99;
    factor = factor < 1.0 ? std::min(factor, leastLowering) : factor;
    return say::widthOrFeed({width}, shownLength(width * factor), {wheel.feed},
                            {shown(wheel.feed / mmPerMinute * std::sqrt(factor)) * mmPerMinute});
}

PointAdvice marginOf(const Model& model, const Setup& setup, const OperatingPoint& point,
                     const PointResult& result, const std::stop_token& stop) {
    std::optional<double> limit;
    // Far enough above the point to tell whether it keeps a safety margin.
    constexpr double searchedAbove = 2.5;
    const double deepest = std::max(model.traits().depths.high, searchedAbove * point.depth);
    Message text = say::stable();
    for (const StableBand& band : model.stableBands(point.speedRpm, deepest, stop)) {
        if (band.lower <= point.depth && point.depth <= band.upper.value_or(deepest)) {
            limit = band.upper;
            const Message end = amount(model, band.upper.value_or(deepest));
            const Message upTo = band.upper && !band.undecidedAbove ? end : say::atLeast(end);
            text = band.lower > 0.0 ? say::stableBetween(shownLength(band.lower, Rounding::Up), upTo)
                                    : say::stableUpTo(upTo);
        }
    }
    // With less, the feed would be raised by under 2 %, or to the same three digits.
    constexpr double worthRaising = 1.05;
    if (const double factor = gainFactor(result).value_or(1.0);
        model.traits().banded && factor > worthRaising) {
        text = joined(text, say::roomToRaise(widthOrFeed(setup, factor)));
    }
    if (const std::optional<double> tolerance = engagementOf(setup).wallTolerance;
        tolerance && !setup.variation.active()) {
        const Interval errors = steadyCut(setup, point).wallErrors();
        if (const double worst = std::max(-errors.low, errors.high); worst > *tolerance) {
            text = joined(say::wallOutOfTolerance(shownLength(worst, Rounding::Up), {*tolerance}), text);
        }
    }
    constexpr double mostShown = 1000.0;
    if (result.burstGain > harmfulBurstGain) {
        text = joined(say::burstsWithinSwing(std::min(*result.burstGain, mostShown)), text);
    }
    return {.sentence = text, .limit = limit};
}

Message wayOut(const std::optional<OperatingPoint>& stable, const OperatingPoint& from, Interval speedsRpm) {
    if (!stable) {
        return say::noStablePoint(speedsRpm.low, speedsRpm.high);
    }
    return (stable->depth > from.depth ? say::nearestStableIsDeeper : say::nearestStable)(stable->speedRpm,
                                                                                          {stable->depth});
}

/// The nearest speed that is stable to `wanted.depth`, or else the one that comes closest, with its limit.
/// `waves` lie between two edges, so a lobe is about the speed over `waves` wide.
OperatingPoint betterSpeed(const Model& model, const OperatingPoint& wanted, double waves, Interval speedsRpm,
                           const std::stop_token& stop) {
    constexpr double stepsPerLobe = 16.0;
    constexpr double widestStep = 0.015;
    constexpr int mostSteps = 48;
    const double step = std::min(widestStep, 1.0 / (stepsPerLobe * waves));
    const double start = std::min(std::max(wanted.speedRpm, speedsRpm.low), speedsRpm.high);
    const auto speedAt = [&](int index) {
        return toDigits(start * std::exp(step * index), speedDigits, Rounding::Down);
    };
    std::map<int, double> limits;
    const auto limit = [&](int index) {
        if (!limits.contains(index)) {
            limits[index] = limitAt(model, speedAt(index), wanted.depth, stop);
        }
        return limits[index];
    };
    OperatingPoint best;
    for (int away = 0; away <= mostSteps && best.depth < wanted.depth && !stop.stop_requested(); ++away) {
        for (const int index : {away, -away}) {
            if (speedAt(index) < speedsRpm.low || speedAt(index) > speedsRpm.high) {
                continue;
            }
            const double around = std::min({limit(index - 1), limit(index), limit(index + 1)});
            if (around > best.depth) {
                best = {speedAt(index), around};
            }
        }
    }
    return best;
}

/// The same among a machine's gears.
OperatingPoint betterGear(const Model& model, const OperatingPoint& wanted, std::vector<double> gears,
                          const std::stop_token& stop) {
    std::ranges::sort(gears, {}, [&](double gear) { return std::abs(std::log(gear / wanted.speedRpm)); });
    OperatingPoint best;
    for (const double gear : gears) {
        double around = wanted.depth;
        for (const double off : {-spindleTolerance, 0.0, spindleTolerance}) {
            around = std::min(around, limitAt(model, (1.0 + off) * gear, wanted.depth, stop));
        }
        best = around > best.depth ? OperatingPoint{gear, around} : best;
        if (best.depth >= wanted.depth || stop.stop_requested()) {
            break;
        }
    }
    return best;
}

/// For turning, milling and grits, where a shallow enough cut is always stable.
PointAdvice lobeAdvice(const Model& model, const Setup& setup, const OperatingPoint& point,
                       const PointResult& result, const std::stop_token& stop) {
    constexpr double room = 1.1; // between a point that is offered and the limit above it
    const double here = limitAt(model, point.speedRpm, point.depth, stop);
    const double edgeHz = spindleHz(point.speedRpm) * teethOf(setup);
    const double waves = result.chatterHz.value_or(resonancesOf(setup).front().frequencyHz) / edgeHz;
    const OperatingPoint wanted{point.speedRpm, room * point.depth};
    const Interval allowed = allowedSpeeds(setup, point.speedRpm);
    const OperatingPoint other = setup.machine.speedsRpm.empty()
                                     ? betterSpeed(model, wanted, waves, allowed, stop)
                                     : betterGear(model, wanted, gearsWithin(setup.machine, allowed), stop);
    PointAdvice advice{.sentence = say::unstable()};
    if (here > 0.0) {
        advice.nearestStable = {point.speedRpm, shown(here / room)};
        advice.sentence = say::limitAtThisSpeed(amount(model, here));
    }
    if (other.depth >= room * point.depth) {
        advice.nearestStable = {other.speedRpm, point.depth};
        advice.sentence = joined(advice.sentence, say::sameCutIsStableAt(other.speedRpm));
    } else if (other.depth / room > room * here) {
        advice.nearestStable = {other.speedRpm, shown(other.depth / room)};
        advice.sentence =
            joined(advice.sentence, say::bestSpeedNearby(other.speedRpm, amount(model, other.depth / room)));
    } else {
        advice.sentence = joined(advice.sentence, say::noBetterSpeed());
    }
    return advice;
}

} // namespace

std::optional<PointAdvice> advisePoint(const Model& model, const Setup& setup, const OperatingPoint& point,
                                       const PointResult& result, const std::stop_token& stop) {
    if (result.stability == Stability::Undecided) {
        return PointAdvice{.sentence = result.doubt.empty() ? say::undecided() : result.doubt};
    }
    if (const bool stable = result.stability == Stability::Stable; stable || !model.traits().banded) {
        const PointAdvice advice = stable ? marginOf(model, setup, point, result, stop)
                                          : lobeAdvice(model, setup, point, result, stop);
        return stop.stop_requested() ? std::nullopt : std::optional(advice);
    }
    const Interval speedsRpm = allowedSpeeds(setup, point.speedRpm);
    // The speeds beside a gear cannot be set.
    const Interval searched =
        setup.machine.speedsRpm.empty() ? speedsRpm : Interval{point.speedRpm, point.speedRpm};
    PointAdvice advice{.nearestStable = StableSearch(model, point).nearest(searched, stop),
                       .sentence = say::unstable()};
    if (stop.stop_requested()) {
        return std::nullopt;
    }

    const double factor = gainFactor(result).value_or(1.0);
    if (result.stability == Stability::InfinitelyUnstable) {
        advice.sentence = say::infinitelyUnstable();
    } else if (factor < 1.0) {
        advice.sentence = say::finitelyUnstable(widthOrFeed(setup, factor));
    }
    advice.sentence = joined(advice.sentence, wayOut(advice.nearestStable, point, searched));
    return advice;
}

std::optional<PointAdvice> adviseAtSpeed(const Model& model, const Setup& setup, const OperatingPoint& point,
                                         const PointResult& result, const std::stop_token& stop) {
    if (result.stability != Stability::Unstable || model.traits().banded) {
        return advisePoint(model, setup, point, result, stop);
    }
    const double here = limitAt(model, point.speedRpm, point.depth, stop);
    const PointAdvice advice{.sentence =
                                 here > 0.0 ? say::limitAtThisSpeed(amount(model, here)) : say::unstable()};
    return stop.stop_requested() ? std::nullopt : std::optional(advice);
}

std::optional<PointAdvice> advisePointWithin(int processorSeconds, const Model& model, const Setup& setup,
                                             const OperatingPoint& point, const PointResult& result) {
    constexpr std::chrono::milliseconds poll(100);
    const std::clock_t end = std::clock() + processorSeconds * CLOCKS_PER_SEC;
    const std::stop_source stop;
    auto search = std::async(std::launch::async,
                             [&] { return advisePoint(model, setup, point, result, stop.get_token()); });
    while (search.wait_for(poll) == std::future_status::timeout) {
        if (std::clock() > end) {
            stop.request_stop();
        }
    }
    return search.get();
}

} // namespace chatter
