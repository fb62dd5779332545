#include "core/stability/cure.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace chatter {
namespace {

// The search is on a grid of ratios. One step of it is also the room that is kept around the answer.
constexpr double speedStep = 0.005;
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
        for (int away = 0; away * speedStep <= std::min(reach, distance_) && !stop.stop_requested(); ++away) {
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
        return step == 0
                   ? point_.speedRpm
                   : toDigits(point_.speedRpm * std::exp(speedStep * step), speedDigits, Rounding::Down);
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
                std::hypot(speedStep * step, depthWeight * std::log(depths_[row] / point_.depth));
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

Interval allowedSpeeds(const MachineLimits& machine, double speedRpm) {
    const double high =
        machine.maxRpm.value_or(speedReach * std::max(speedRpm, machine.minRpm.value_or(0.0)));
    const double usualLow = std::min(speedRpm, high) / speedReach;
    return {machine.minRpm > 0.0 ? machine.minRpm.value_or(usualLow) : usualLow, high};
}

/// By how much the loop's gain can be multiplied before it reaches the boundary.
std::optional<double> gainFactor(const PointResult& result) {
    if (!result.gainMarginDb || !std::isfinite(*result.gainMarginDb)) {
        return std::nullopt;
    }
    return std::pow(10.0, *result.gainMarginDb / 20.0);
}

/// The loop's gain goes with the width, and with the square of the feed, which also sets the dulling.
std::string widthOrFeed(const WheelRegeneration& wheel, double factor) {
    const double feedMmPerMin = wheel.feed * secondsPerMinute / millimetre;
    return fmt::format("the width from {:g} to {:g} mm, or the feed from {:g} to {:g} mm/min",
                       wheel.width / millimetre, shown(wheel.width * factor / millimetre), feedMmPerMin,
                       shown(feedMmPerMin * std::sqrt(factor)));
}

std::string marginOf(const Model& model, const Setup& setup, const OperatingPoint& point,
                     const PointResult& result) {
    const double deepest = std::max(model.traits().depths.high, point.depth);
    std::string text = "Stable.";
    for (const StableBand& band : model.stableBands(point.speedRpm, deepest)) {
        if (band.lower <= point.depth && point.depth <= band.upper.value_or(deepest)) {
            const std::string from =
                band.lower > 0.0 ? fmt::format("from {:g}", shown(band.lower / millimetre, Rounding::Up))
                                 : "up";
            text = fmt::format("Stable at this speed {} to {}{:g} mm.", from, band.upper ? "" : "at least ",
                               shown(band.upper.value_or(deepest) / millimetre));
        }
    }
    const auto* wheel = std::get_if<WheelRegeneration>(&setup.process);
    if (const std::optional<double> factor = gainFactor(result); wheel && factor > 1.0) {
        text += fmt::format(" There is room to raise {}.", widthOrFeed(*wheel, factor.value_or(1.0)));
    }
    return text;
}

std::string wayOut(const std::optional<OperatingPoint>& stable, const OperatingPoint& from,
                   Interval speedsRpm) {
    if (!stable) {
        return fmt::format(
            "No stable point was found from {:.0f} to {:.0f} rpm; stiffen or damp the structure.",
            speedsRpm.low, speedsRpm.high);
    }
    return fmt::format("The nearest stable point is {:.0f} rpm at {:.4g} mm{}.", stable->speedRpm,
                       stable->depth / millimetre, stable->depth > from.depth ? ", which is deeper" : "");
}

} // namespace

std::optional<Cure> findCure(const Model& model, const Setup& setup, const OperatingPoint& point,
                             const PointResult& result, const std::stop_token& stop) {
    if (result.stability == Stability::Undecided) {
        return Cure{.sentence = "The model cannot decide this point; try one beside it."};
    }
    if (result.stability == Stability::Stable) {
        return Cure{.sentence = marginOf(model, setup, point, result)};
    }
    const Interval speedsRpm = allowedSpeeds(setup.machine, point.speedRpm);
    Cure cure{.nearestStable = StableSearch(model, point).nearest(speedsRpm, stop), .sentence = "Unstable. "};
    if (stop.stop_requested()) {
        return std::nullopt;
    }
    const auto* wheel = std::get_if<WheelRegeneration>(&setup.process);
    const double factor = gainFactor(result).value_or(1.0);
    if (result.stability == Stability::InfinitelyUnstable) {
        cure.sentence = "Infinitely unstable: only another speed, depth or structure cures it. ";
    } else if (wheel && factor < 1.0) {
        cure.loadFactor = factor;
        cure.sentence = fmt::format("Finitely unstable: lower {}. ", widthOrFeed(*wheel, factor));
    }
    cure.sentence += wayOut(cure.nearestStable, point, speedsRpm);
    return cure;
}

} // namespace chatter
