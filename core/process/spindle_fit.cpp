// The most probable assembly, given a tap. Peaks that do not overlap give no slope to follow, so the search
// starts from several assemblies, and with the peaks of both responses blurred by extra damping.
#include "core/base/error.h"
#include "core/base/units.h"
#include "core/dynamics/weakest_mode.h"
#include "core/process/predicted_modes.h"
#include "core/process/process_kind.h"
#include "core/process/tool_assembly.h"
#include "core/process/values.h"
#include "core/wording/setup.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numeric>
#include <utility>

namespace chatter {
namespace {

constexpr std::size_t fittedCount = assemblyQuantities.size();
/// No quantity is further off, in its deviations. It keeps them within the ranges of their keys.
constexpr double furthestOffset = 4.0;

double sumOfProducts(std::span<const double> one, std::span<const double> other) {
    return std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
}

/// Of a symmetric, positive system, which needs no pivoting.
AssemblyOffsets solutionOf(std::array<AssemblyOffsets, fittedCount> matrix, AssemblyOffsets right) {
    for (std::size_t pivot = 0; pivot < fittedCount; ++pivot) {
        for (std::size_t row = 0; row < fittedCount; ++row) {
            const double share = row == pivot ? 0.0 : matrix.at(row).at(pivot) / matrix.at(pivot).at(pivot);
            for (std::size_t column = pivot; column < fittedCount; ++column) {
                matrix.at(row).at(column) -= share * matrix.at(pivot).at(column);
            }
            right.at(row) -= share * right.at(pivot);
        }
    }
    for (std::size_t row = 0; row < fittedCount; ++row) {
        right.at(row) /= matrix.at(row).at(row);
    }
    return right;
}

/// Compares assemblies with a tap, by the logarithm of the size of their responses.
class TapMisfit {
public:
    TapMisfit(const AssemblyPrior& prior, std::span<const Mode> tapped, double blur)
        : prior_(prior), blur_(blur) {
        constexpr Interval band{0.6, 1.3};
        constexpr int lines = 80;
        // A modal fit leaves out peaks below about this share of the highest.
        constexpr double unseen = 0.02;

        const auto [lowest, highest] = std::ranges::minmax(tapped, {}, &Mode::frequencyHz);
        const double first = band.low * lowest.frequencyHz;
        for (int line = 0; line < lines; ++line) {
            hz_.push_back(first * std::pow(band.high * highest.frequencyHz / first, line / (lines - 1.0)));
        }
        for (const Mode& mode : tapped) {
            for (const double side : {-1.0, 0.0, 1.0}) {
                hz_.push_back(mode.frequencyHz * (1.0 + side * mode.dampingRatio));
            }
        }
        const Mode weakest = weakestMode(tapped);
        floor_ = unseen / (2.0 * weakest.stiffness * (weakest.dampingRatio + blur));
        measured_ = levelsOf(tapped);
    }

    /// Those of the response in units of its error, and then the offsets themselves.
    [[nodiscard]] std::vector<double> residuals(const AssemblyOffsets& offsets) const {
        std::vector<double> all = levelsOf(assemblyModes(prior_.beamAt(offsets)));
        for (std::size_t line = 0; line < all.size(); ++line) {
            all[line] = (all[line] - measured_[line]) / levelError;
        }
        all.insert(all.end(), offsets.begin(), offsets.end());
        return all;
    }

    [[nodiscard]] double cost(const AssemblyOffsets& offsets) const {
        const std::vector<double> all = residuals(offsets);
        return sumOfProducts(all, all);
    }

    /// The root mean square of the difference of the logarithms.
    [[nodiscard]] double misfit(const AssemblyOffsets& offsets) const {
        return levelError *
               std::sqrt((cost(offsets) - sumOfProducts(offsets, offsets)) / static_cast<double>(hz_.size()));
    }

    /// By steps of Gauss and Newton, shortened until they help.
    [[nodiscard]] AssemblyOffsets improved(AssemblyOffsets offsets, int steps) const {
        for (int step = 0; step < steps; ++step) {
            const std::vector<double> here = residuals(offsets);
            const AssemblyOffsets way = stepFrom(offsets, here);
            const AssemblyOffsets start = offsets;
            for (const double length : {1.0, 0.4, 0.1}) {
                AssemblyOffsets tried = start;
                for (std::size_t index = 0; index < fittedCount; ++index) {
                    tried.at(index) =
                        std::clamp(start.at(index) + length * way.at(index), -furthestOffset, furthestOffset);
                }
                if (cost(tried) < sumOfProducts(here, here)) {
                    offsets = tried;
                    break;
                }
            }
            if (offsets == start) {
                break;
            }
        }
        return offsets;
    }

private:
    /// Of one line. Neighbours err together, so it is larger than the error of a tap.
    static constexpr double levelError = 0.2;

    [[nodiscard]] std::vector<double> levelsOf(std::span<const Mode> modes) const {
        std::vector<Mode> blurred(modes.begin(), modes.end());
        for (Mode& mode : blurred) {
            mode.direction = Direction::X;
            mode.dampingRatio += blur_;
        }
        std::vector<double> levels;
        levels.reserve(hz_.size() + fittedCount);
        for (const double hz : hz_) {
            levels.push_back(std::log(
                floor_ + std::sqrt(std::norm(receptance(blurred, Direction::X, {0.0, twoPi * hz})))));
        }
        return levels;
    }

    [[nodiscard]] AssemblyOffsets stepFrom(const AssemblyOffsets& offsets,
                                           std::span<const double> here) const {
        constexpr double nudge = 0.02;
        std::array<std::vector<double>, fittedCount> slopes;
        for (std::size_t index = 0; index < fittedCount; ++index) {
            AssemblyOffsets nudged = offsets;
            nudged.at(index) += nudge;
            slopes.at(index) = residuals(nudged);
            std::ranges::transform(slopes.at(index), here, slopes.at(index).begin(),
                                   [](double there, double start) { return (there - start) / nudge; });
        }
        std::array<AssemblyOffsets, fittedCount> normal{};
        AssemblyOffsets downhill{};
        for (std::size_t row = 0; row < fittedCount; ++row) {
            downhill.at(row) = -sumOfProducts(slopes.at(row), here);
            for (std::size_t column = 0; column < fittedCount; ++column) {
                normal.at(row).at(column) = sumOfProducts(slopes.at(row), slopes.at(column));
            }
        }
        return solutionOf(normal, downhill);
    }

    AssemblyPrior prior_;
    double blur_;
    double floor_ = 0.0;
    std::vector<double> hz_;
    std::vector<double> measured_;
};

AssemblyValues fittedAssembly(const AssemblyPrior& prior, std::span<const Mode> tapped) {
    constexpr int candidates = 200;
    constexpr std::size_t starts = 6;
    constexpr double blur = 0.05;
    // Beyond these, the dimensions are more likely wrong than the spindle is odd.
    constexpr double worstMisfit = 0.45;
    constexpr double furthestInAll = 7.0;

    const TapMisfit blurred(prior, tapped, blur);
    const TapMisfit sharp(prior, tapped, 0.0);
    Random random(1);
    std::vector<std::pair<double, AssemblyOffsets>> found;
    for (int candidate = 0; candidate < candidates; ++candidate) {
        AssemblyOffsets offsets{};
        std::ranges::generate(offsets, [&] { return candidate == 0 ? 0.0 : random.noise(); });
        found.emplace_back(blurred.cost(offsets) - sumOfProducts(offsets, offsets), offsets);
    }
    std::ranges::sort(found);
    found.resize(starts);
    for (auto& [cost, offsets] : found) {
        offsets = sharp.improved(blurred.improved(offsets, 4), 3);
        cost = sharp.cost(offsets);
    }
    const AssemblyOffsets best = sharp.improved(std::ranges::min(found).second, 8);
    if (!(sharp.misfit(best) < worstMisfit) || sumOfProducts(best, best) > furthestInAll * furthestInAll) {
        throw Error(say::tapFitsNoSpindle(weakestMode(tapped).frequencyHz,
                                          weakestMode(assemblyModes(prior.beamAt({}))).frequencyHz));
    }
    return prior.valuesAt(best);
}

/// With this direction's value. The other keeps its own, or takes the same if it has none.
void putValue(std::vector<double>& values, Direction direction, double value) {
    values = {values.empty() || direction == Direction::X ? value : values.front(),
              values.empty() || direction == Direction::Y ? value : values.back()};
    if (values.front() == values.back()) {
        values.pop_back();
    }
}

void putAssembly(SpindleFit& fit, Direction direction, const AssemblyValues& values) {
    constexpr int digits = 4;
    for (const AssemblyQuantity& quantity : assemblyQuantities) {
        if (quantity.fitted != nullptr) {
            // As a file gives it back.
            const bool length =
                quantity.fitted == &SpindleFit::shaftDiameter || quantity.fitted == &SpindleFit::shaftLength;
            const double unit = length ? millimetre : 1.0;
            putValue(fit.*quantity.fitted, direction,
                     roundedToDigits(values.*quantity.value / unit, digits) * unit);
        }
    }
}

} // namespace

Setup withSpindleFrom(Setup setup, std::span<const Mode> tapped) {
    if (!canPredictModes(setup)) {
        throw Error(say::spindleNeedsDimensions());
    }
    const ToolDimensions dimensions = dimensionsOf(setup);
    if (dimensions.spindle == SpindleKind::Rigid && dimensions.holder == ToolHolder::Rigid) {
        throw Error(say::rigidSpindleHasNoFit());
    }
    const bool twoDirections = setup.process.kind().threeDirections;
    SpindleFit fit =
        setup.tool.fit.spindle == dimensions.spindle && twoDirections ? setup.tool.fit : SpindleFit();
    if (fit.holder != dimensions.holder) {
        fit.gripLength.clear();
        fit.gripLoss.clear();
    }
    fit.spindle = dimensions.spindle;
    fit.holder = dimensions.holder;
    bool fitted = false;
    for (const Direction direction : {Direction::X, Direction::Y}) {
        std::vector<Mode> modes(tapped.begin(), tapped.end());
        std::erase_if(modes, [&](const Mode& mode) {
            return (twoDirections ? mode.direction : Direction::X) != direction ||
                   mode.spread != ModeSpread() ||
                   (mode.body == Body::Workpiece && dimensions.body() == Body::Tool) ||
                   !(mode.frequencyHz > 0.0 && mode.dampingRatio > 0.0 && mode.stiffness > 0.0) ||
                   !std::isfinite(mode.frequencyHz + mode.dampingRatio + mode.stiffness);
        });
        if (!modes.empty()) {
            putAssembly(fit, direction, fittedAssembly(priorOf(dimensions, {}, direction), modes));
            fitted = true;
        }
    }
    if (!fitted) {
        throw Error(say::spindleNeedsTap());
    }
    return withSpindleFit(std::move(setup), fit);
}

} // namespace chatter
