#include "core/coefficients/coefficient_fit.h"

#include "core/base/error.h"
#include "core/process/parameters.h"
#include "core/process/rigid_force.h"
#include "core/process/values.h"

#include <Eigen/Cholesky>
#include <boost/math/distributions/students_t.hpp>
#include <fmt/format.h>

#include <algorithm>

namespace chatter {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Of the radial and the axial coefficient to the tangential, in metals.
constexpr double usualRadialRatio = 0.35;
constexpr double usualAxialRatio = 0.15;

MatrixXd inverseOf(const MatrixXd& symmetric) {
    return symmetric.ldlt().solve(MatrixXd::Identity(symmetric.rows(), symmetric.cols()));
}

/// The unknowns are the cutting coefficients and then the edge forces, one of each for each axis. They are in
/// N/mm² and N/mm, so that they are of like size.
class Regression {
public:
    Regression(const Engagement& engagement, const ForceTable& table, std::size_t axes)
        : table_(table), axes_(static_cast<Index>(axes)), model_(std::ssize(table.cuts) * axes_, 2 * axes_) {
        constexpr std::array cutting{&ForceLaw::kt, &ForceLaw::kn, &ForceLaw::ka};
        constexpr std::array rubbing{&ForceLaw::kte, &ForceLaw::kne, &ForceLaw::kae};
        for (Index unknown = 0; unknown < model_.cols(); ++unknown) {
            Engagement unit = engagement;
            unit.law = {};
            unit.law.*(unknown < axes_ ? cutting : rubbing).at(static_cast<std::size_t>(unknown % axes_)) =
                unitOf(unknown);
            for (Index row = 0; row < model_.rows(); ++row) {
                unit.feedPerEdge = cutOf(row).feed;
                model_(row, unknown) = meanForce(unit, cutOf(row).depth).at(axisOf(row)) / cutOf(row).depth;
            }
        }
        solver_ = inverseOf(model_.transpose() * model_) * model_.transpose();
    }

    [[nodiscard]] double unitOf(Index unknown) const { return unknown < axes_ ? newtonPerMm2 : newtonPerMm; }

    /// For a metre of depth.
    [[nodiscard]] VectorXd measured(const ForceAxes& axes) const {
        return VectorXd::NullaryExpr(model_.rows(), [&](Index row) {
            return axes.applied(cutOf(row).force).at(axisOf(row)) / cutOf(row).depth;
        });
    }

    [[nodiscard]] VectorXd solved(const ForceAxes& axes) const { return solver_ * measured(axes); }
    [[nodiscard]] VectorXd fitted(const ForceAxes& axes) const { return model_ * solved(axes); }

    /// Each axis has a scatter of its own. Empty if there are only two cuts.
    [[nodiscard]] VectorXd errors(const ForceAxes& axes) const {
        const Index cuts = std::ssize(table_.cuts);
        if (cuts <= 2) {
            return {};
        }
        const MatrixXd misses = (measured(axes) - fitted(axes)).reshaped(axes_, cuts);
        const VectorXd variances = misses.rowwise().squaredNorm() / static_cast<double>(cuts - 2);
        return (solver_.cwiseAbs2() * variances.replicate(cuts, 1)).cwiseSqrt();
    }

private:
    [[nodiscard]] const MeasuredForce& cutOf(Index row) const {
        return table_.cuts[static_cast<std::size_t>(row / axes_)];
    }
    [[nodiscard]] std::size_t axisOf(Index row) const { return static_cast<std::size_t>(row % axes_); }

    const ForceTable& table_;
    Index axes_;
    MatrixXd model_;
    MatrixXd solver_;
};

/// Whether metal could give these.
bool isPlausible(const VectorXd& found) {
    const bool axial = found.size() < 6 || (found[2] >= 0.0 && found[2] < found[0]);
    return found[0] > 0.0 && found[1] >= 0.0 && found[1] < found[0] && axial;
}

/// Lower for likelier coefficients.
double oddnessOf(const VectorXd& found) {
    const Index axes = found.size() / 2;
    const double negativeEdges = std::max(0.0, -found[axes]) + std::max(0.0, -found[axes + 1]);
    return (isPlausible(found) ? 0.0 : 10.0) + (found[0] > 0.0 ? 0.0 : 100.0) +
           std::abs(std::atan2(found[1], found[0]) - std::atan(usualRadialRatio)) +
           (axes == 3 ? std::abs(std::atan2(found[2], found[0]) - std::atan(usualAxialRatio)) : 0.0) +
           negativeEdges / (found.segment(axes, 2).norm() + 0.01 * std::abs(found[0]));
}

ForceAxes likeliestAxes(const Regression& regression, const ForceTable& table, bool turning,
                        std::vector<std::string>& warnings) {
    std::vector<ForceAxes> all = allForceAxes(turning ? table.axes : 2, turning ? 2 : table.axes);
    std::ranges::stable_sort(all, {},
                             [&](const ForceAxes& axes) { return oddnessOf(regression.solved(axes)); });
    std::erase_if(all, [&, best = all.front()](const ForceAxes& axes) {
        return axes != best && !isPlausible(regression.solved(axes));
    });
    if (turning) {
        // The cutting force is the largest, and the force along the feed the next.
        return std::ranges::max(all, {},
                                [&](const ForceAxes& axes) { return regression.solved(axes).head(2).sum(); });
    }
    // Where they can be right as they stand, they are.
    const auto asGiven = std::ranges::find_if(all, [](const ForceAxes& axes) {
        return axes.source[0] == 0 && axes.sign[0] > 0.0 && axes.sign[1] > 0.0;
    });
    const ForceAxes chosen = asGiven != all.end() ? *asGiven : all.front();
    std::erase(all, chosen);
    if (!all.empty()) {
        warnings.push_back(fmt::format(
            "{}: the axes were taken as {}, but {} would be plausible too; state them if you know them",
            table.origin, chosen.text(table.axes), all.front().text(table.axes)));
    }
    return chosen;
}

/// Whether a parabola explains the misses of this axis beyond chance, and they matter.
bool isCurved(std::span<const CoefficientFit::Point> points, std::size_t axis) {
    constexpr double chance = 0.05;
    constexpr double leastSag = 0.05;
    const Index count = std::ssize(points);
    const auto at = [&](Index row) -> const CoefficientFit::Point& {
        return points[static_cast<std::size_t>(row)];
    };
    const MatrixXd powers = MatrixXd::NullaryExpr(count, 3, [&](Index row, Index power) {
        return std::pow(
            2.0 * (at(row).feed - points.front().feed) / (points.back().feed - points.front().feed) - 1.0,
            power);
    });
    const VectorXd forces =
        VectorXd::NullaryExpr(count, [&](Index row) { return at(row).measured.at(axis); });
    const MatrixXd spread = inverseOf(powers.transpose() * powers);
    const VectorXd parabola = spread * (powers.transpose() * forces);
    const double sag = std::abs(parabola[2]);
    if (sag <= leastSag * std::max(2.0 * std::abs(parabola[1]), 0.1 * std::abs(parabola[0]))) {
        return false;
    }
    if (count == 3) {
        return true;
    }
    const auto freedom = static_cast<double>(count - 3);
    const double error = std::sqrt(spread(2, 2) * (forces - powers * parabola).squaredNorm() / freedom);
    return sag > error * boost::math::quantile(boost::math::students_t(freedom), 1.0 - chance / 2.0);
}

std::size_t feedsIn(const ForceTable& table) {
    std::vector<double> feeds(table.cuts.size());
    std::ranges::transform(table.cuts, feeds.begin(),
                           [](const MeasuredForce& cut) { return roundedToDigits(cut.feed, 3); });
    std::ranges::sort(feeds);
    return feeds.size() - std::ranges::unique(feeds).size();
}

void warnOfDoubts(const ForceTable& table, CoefficientFit& fit) {
    constexpr double largeError = 0.1;
    std::vector<std::string_view> curved;
    for (std::size_t axis = 0; axis < fit.axisCount && feedsIn(table) > 2; ++axis) {
        if (isCurved(fit.points, axis)) {
            curved.push_back(directionNames.at(axis));
        }
    }
    if (!curved.empty()) {
        fit.warnings.push_back(
            fmt::format("{}: the force in {} is curved over the feed, so the coefficients hold only near the "
                        "middle of these feeds; for one feed, fit those close to it",
                        table.origin, fmt::join(curved, " and ")));
    }
    if (feedsIn(table) == 2) {
        fit.warnings.push_back(table.origin +
                               ": two feeds cannot show whether the lines are straight; add more");
    }
    const auto plainlyNegative = [](const Estimate& edge) {
        return edge.value < -std::max(2.0 * edge.error.value_or(0.0), newtonPerMm);
    };
    if (plainlyNegative(fit.kte) || plainlyNegative(fit.kne)) {
        fit.warnings.push_back(table.origin +
                               ": an edge force is negative; check that the setup has the teeth and the "
                               "radial depth of these cuts, and the dynamometer's zero");
    }
    if (fit.kt.error > largeError * std::abs(fit.kt.value)) {
        fit.warnings.push_back(
            table.origin +
            ": the tangential coefficient is uncertain by over 10 %; use more feeds, further apart");
    }
}

} // namespace

CoefficientFit fitCoefficients(const Setup& setup, const ForceTable& table,
                               const std::optional<ForceAxes>& axes) {
    const Engagement engagement = engagementOf(setup);
    const bool turning = engagement.contact == ContactKind::Continuous;
    if (!turning && engagement.contact != ContactKind::Teeth) {
        throw UsageError("Coefficients are fitted for turning and milling, not for grinding.");
    }
    if (feedsIn(table) < 2) {
        throw Error(table.origin +
                    ": all cuts have the same feed; a line needs at least two, and four or five are better");
    }
    if (table.axes == 2 && ((axes && axes->source[2] != 2) || (!turning && engagement.shape.tilted()))) {
        throw Error(table.origin +
                    ": it has no force in z, which a corner, an edge angle or these axes need");
    }
    CoefficientFit fit{.axisCount = turning ? 2 : table.axes, .warnings = table.warnings};
    const Regression regression(engagement, table, fit.axisCount);
    fit.axes = axes ? *axes : likeliestAxes(regression, table, turning, fit.warnings);

    const VectorXd values = regression.solved(fit.axes);
    const VectorXd errors = regression.errors(fit.axes);
    const Index count = values.size() / 2;
    const auto estimate = [&](Index unknown) {
        const double unit = regression.unitOf(unknown);
        return Estimate{unit * values[unknown],
                        errors.size() > 0 ? std::optional(unit * errors[unknown]) : std::nullopt};
    };
    fit.kt = estimate(0);
    fit.kn = estimate(1);
    fit.kte = estimate(count);
    fit.kne = estimate(count + 1);
    if (count == 3) {
        fit.ka = estimate(2);
        fit.kae = estimate(count + 2);
    }
    const VectorXd measured = regression.measured(fit.axes);
    const VectorXd fitted = regression.fitted(fit.axes);
    for (const MeasuredForce& cut : table.cuts) {
        const Index first = count * std::ssize(fit.points);
        CoefficientFit::Point& point = fit.points.emplace_back(CoefficientFit::Point{.feed = cut.feed});
        std::ranges::copy(measured.segment(first, count), point.measured.begin());
        std::ranges::copy(fitted.segment(first, count), point.fitted.begin());
    }
    std::ranges::stable_sort(fit.points, {}, &CoefficientFit::Point::feed);
    if (!isPlausible(values)) {
        fit.warnings.push_back(table.origin + ": these coefficients are unlike any metal's; check the axes, "
                                              "and the setup's teeth, radial depth and direction");
    }
    warnOfDoubts(table, fit);
    return fit;
}

Setup withCoefficients(const Setup& setup, const CoefficientFit& fit) {
    const bool turning = engagementOf(setup).contact == ContactKind::Continuous;
    Setup changed = setup;
    const auto set = [&](std::string_view key, const std::optional<Estimate>& estimate, double unit) {
        if (estimate) {
            changed = withValue(changed, key, roundedToDigits(estimate->value / unit, 4));
        }
    };
    set("kt_n_per_mm2", fit.kt, newtonPerMm2);
    set(turning ? "kf_n_per_mm2" : "kn_n_per_mm2", fit.kn, newtonPerMm2);
    set("ka_n_per_mm2", fit.ka, newtonPerMm2);
    set("kte_n_per_mm", fit.kte, newtonPerMm);
    set(turning ? "kfe_n_per_mm" : "kne_n_per_mm", fit.kne, newtonPerMm);
    set("kae_n_per_mm", fit.kae, newtonPerMm);
    return changed;
}

} // namespace chatter
