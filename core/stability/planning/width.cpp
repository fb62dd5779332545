#include "core/stability/planning/width.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/process/machine_load.h"
#include "core/process/parameters.h"
#include "core/stability/chip/traits.h"
#include "core/wording/stability.h"

#include <algorithm>
#include <map>
#include <mutex>

namespace chatter {
namespace {

/// Equal steps of the cutting arc, from nothing to a slot. A band that is narrower than one can be missed.
constexpr int arcSteps = 60;
constexpr double narrowestCut = 1e-3 * millimetre;
constexpr double widthTolerance = 2e-4;
constexpr std::size_t mostKeptModels = 4096;

double widthAtStep(double diameter, int step) {
    return diameter * (1.0 - std::cos(pi * step / arcSteps)) / 2.0;
}

Setup atWidth(const Setup& setup, double width) {
    // Rounding must not carry a slot past the diameter.
    const double most = engagementOf(setup).diameter.value() * (1.0 - 1e-11);
    return withValue(setup, radialDepthKey, std::min(std::max(width, narrowestCut), most) / millimetre);
}

class WidthModel final : public Model {
public:
    WidthModel(const Setup& setup, double depth, const SolverChoice& choice)
        : setup_(setup),
          depth_(depth),
          choice_(choice),
          diameter_(engagementOf(setup).diameter.value()),
          traits_(makeModel(setup, choice)->traits()) {
        checkCut(cutterOf(setup), {traits_.speedsRpm.high, depth});
        traits_.depthIsWidth = true;
        traits_.layers = {Layer::Class};
        traits_.deepest = diameter_ * (1.0 + 1e-9);
        traits_.depths = {0.0, diameter_};
    }

    [[nodiscard]] const ModelTraits& traits() const override { return traits_; }
    [[nodiscard]] PointResult solve(const OperatingPoint& point) const override {
        return modelAt(point.depth)->solve({point.speedRpm, depth_});
    }
    [[nodiscard]] NyquistPlot nyquist(const OperatingPoint& point) const override {
        return modelAt(point.depth)->nyquist({point.speedRpm, depth_});
    }

    void solveColumn(double speedRpm, std::span<const double> widths, Layer /*layer*/, std::span<Cell> cells,
                     const std::stop_token& stop) const override {
        std::ranges::fill(cells, Cell{Stability::Undecided, NAN});
        const auto count =
            static_cast<std::size_t>(std::ranges::lower_bound(widths, traits_.deepest) - widths.begin());
        const auto take = [&](std::size_t cell) {
            cells[cell].stability = classAt(speedRpm, widths[cell], stop);
        };
        const auto stepOf = [&](std::size_t cell) {
            return std::acos(std::max(-1.0, 1.0 - 2.0 * widths[cell] / diameter_)) / pi * arcSteps;
        };
        if (count == 0) {
            return;
        }
        take(0);
        take(count - 1);
        std::vector<std::pair<std::size_t, std::size_t>> open{{0, count - 1}};
        while (!open.empty() && !stop.stop_requested()) {
            const auto [low, high] = open.back();
            open.pop_back();
            if (cells[low].stability == cells[high].stability && stepOf(high) - stepOf(low) <= 1.5) {
                std::ranges::fill(cells.subspan(low, high - low), Cell(cells[high]));
            } else if (const std::size_t middle = (low + high) / 2; middle > low) {
                take(middle);
                open.insert(open.end(), {{low, middle}, {middle, high}});
            }
        }
    }

    [[nodiscard]] std::vector<StableBand> stableBands(double speedRpm, double maxWidth,
                                                      const std::stop_token& stop) const override {
        checkCut(cutterOf(setup_), {speedRpm, depth_});
        std::vector<StableBand> bands(1);
        Stability before = Stability::Stable;
        for (int step = 1;
             step <= arcSteps && widthAtStep(diameter_, step - 1) < maxWidth && !stop.stop_requested();
             ++step) {
            const Interval widths{widthAtStep(diameter_, step - 1),
                                  std::min(maxWidth, widthAtStep(diameter_, step))};
            const Stability now = classAt(speedRpm, widths.high, stop);
            if (before == Stability::Stable && now != before) {
                const Interval edge = closedIn(speedRpm, widths, true, stop);
                const PointResult above = solve({speedRpm, edge.high});
                bands.back().upper = edge.low;
                bands.back().upperHz = above.chatterHz;
                bands.back().undecidedAbove = above.stability == Stability::Undecided;
            } else if (now == Stability::Stable && now != before) {
                const Interval edge = closedIn(speedRpm, widths, false, stop);
                bands.push_back({.lower = edge.high, .lowerHz = solve({speedRpm, edge.low}).chatterHz});
            }
            before = now;
        }
        return bands;
    }

private:
    /// All speeds ask for the same few widths.
    [[nodiscard]] std::shared_ptr<const Model> modelAt(double width) const {
        {
            const std::scoped_lock lock(mutex_);
            if (const auto found = models_.find(width); found != models_.end()) {
                return found->second;
            }
        }
        std::shared_ptr<const Model> model = makeModel(atWidth(setup_, width), choice_);
        const std::scoped_lock lock(mutex_);
        if (models_.size() == mostKeptModels) {
            models_.clear();
        }
        return models_[width] = std::move(model);
    }

    [[nodiscard]] Stability classAt(double speedRpm, double width, const std::stop_token& stop) const {
        Cell cell;
        modelAt(width)->solveColumn(speedRpm, {&depth_, 1}, Layer::Class, {&cell, 1}, stop);
        return cell.stability;
    }

    [[nodiscard]] Interval closedIn(double speedRpm, Interval widths, bool stableBelow,
                                    const std::stop_token& stop) const {
        while (widths.high - widths.low > widthTolerance * widths.high && widths.high > narrowestCut) {
            const double middle = (widths.low + widths.high) / 2.0;
            ((classAt(speedRpm, middle, stop) == Stability::Stable) == stableBelow ? widths.low
                                                                                   : widths.high) = middle;
        }
        return widths;
    }

    Setup setup_;
    double depth_;
    SolverChoice choice_;
    double diameter_;
    ModelTraits traits_;
    mutable std::mutex mutex_;
    mutable std::map<double, std::shared_ptr<const Model>> models_;
};

void requireRadialDepth(const Setup& setup) {
    if (!hasRadialDepth(setup)) {
        throw UsageError(say::onlyMillingHasWidth());
    }
}

} // namespace

bool hasRadialDepth(const Setup& setup) {
    return findParameter(setup, radialDepthKey).has_value();
}

std::unique_ptr<Model> makeWidthModel(const Setup& setup, double depth, const SolverChoice& choice) {
    requireRadialDepth(setup);
    return std::make_unique<WidthModel>(setup, depth, choice);
}

std::optional<std::vector<WidthLimit>> limitsOverWidth(const Setup& setup, const SolverChoice& choice,
                                                       const OperatingPoint& deepest,
                                                       const std::stop_token& stop) {
    requireRadialDepth(setup);
    std::vector<WidthLimit> limits(arcSteps);
    const auto solveWidth = [&](std::size_t index) {
        const double width = widthAtStep(engagementOf(setup).diameter.value(), static_cast<int>(index) + 1);
        const Setup own = atWidth(setup, width);
        const double searched = std::min(deepest.depth, std::nextafter(deepestCut(cutterOf(own)), 0.0));
        const StableBand first =
            makeModel(own, choice)->stableBands(deepest.speedRpm, searched, stop).front();
        const double depth = first.upper.value_or(searched);
        limits[index] = {width, depth, first.upper && !first.undecidedAbove,
                         machineLoad(own, {deepest.speedRpm, depth}).removalRate.value_or(0.0)};
    };
    return parallelFor(limits.size(), solveWidth, stop) ? std::optional(std::move(limits)) : std::nullopt;
}

} // namespace chatter
