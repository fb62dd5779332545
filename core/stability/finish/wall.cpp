#include "core/stability/finish/wall.h"

#include "core/stability/chip/mean_loop.h"
#include "core/stability/finish/feedback.h"

#include <Eigen/Core>

#include <algorithm>

namespace chatter {
namespace {

/// Over the highest resonance. There a mode answers with a fifteenth of its static response.
constexpr double harmonicReach = 4.0;
constexpr Interval toothHarmonicCount{24.0, 20'000.0};

Harmonic<3> solved(const chip::ForceMatrix& matrix, const Harmonic<3>& right) {
    const chip::Complex whole = chip::determinantOf(matrix);
    Harmonic<3> found;
    for (std::size_t column = 0; column < 3; ++column) {
        chip::ForceMatrix replaced = matrix;
        for (std::size_t row = 0; row < 3; ++row) {
            replaced[row][column] = right[row];
        }
        found[column] = chip::determinantOf(replaced) / whole;
    }
    return found;
}

Eigen::Map<Eigen::VectorXcd> flat(std::vector<Harmonic<3>>& series) {
    return {series.front().data(), 3 * std::ssize(series)};
}

} // namespace

WallPlant::WallPlant(const Setup& setup)
    : edges(setup), structure(edges.cutter().modes, edges.cutter().responses) {}

Wall::Wall(const WallPlant& plant, double speedRpm)
    : plant_(plant),
      cutter_(plant.edges.cutter()),
      speedRpm_(speedRpm),
      stride_(cutter_.even && cutter_.runout == 0.0 ? cutter_.edges : 1) {
    const double spacing = stride_ * angularSpeed(speedRpm);
    const double count = std::min(std::max(harmonicReach * plant.structure.highestResonance() / spacing,
                                           toothHarmonicCount.low * cutter_.edges / stride_),
                                  toothHarmonicCount.high);
    receptances_.push_back(plant.structure.staticReceptance());
    for (int k = 1; k <= count; ++k) {
        receptances_.push_back(plant.structure.receptance({0.0, k * spacing}));
    }
    forces_.resize(receptances_.size());
}

Wall::Series Wall::freeMotion(Series forces) const {
    for (std::size_t k = 0; k < forces.size(); ++k) {
        std::ranges::transform(forces[k], receptances_[k], forces[k].begin(), std::multiplies());
    }
    return forces;
}

Wall::Series Wall::closedOnMean(Series free) const {
    const chip::MeanStiffness mean(plant_.edges, speedRpm_, depth_);
    for (std::size_t k = 0; k < free.size(); ++k) {
        const double omega = static_cast<double>(k) * stride_ * angularSpeed(speedRpm_);
        free[k] = solved(mean.closed(omega, receptances_[k]), free[k]);
    }
    return free;
}

void Wall::takeMotions(Series motions) {
    const chip::Complex feed = std::polar(1.0, cutter_.feedAngle);
    motions_ = std::move(motions);
    across_.resize(motions_.size());
    std::ranges::transform(motions_, across_.begin(), [feed](const Harmonic<3>& motion) {
        return feed.real() * motion[1] - feed.imag() * motion[0];
    });
}

void Wall::deepenTo(double depth) {
    addForceHarmonics(cutter_, {std::exchange(depth_, depth), depth}, stride_, forces_);
    const chip::Complex feed = std::polar(1.0, cutter_.feedAngle);
    Series turned(forces_.size());
    std::ranges::transform(forces_, turned.begin(), [feed](const Harmonic<3>& force) {
        return Harmonic<3>{feed.real() * force[0] - feed.imag() * force[1],
                           feed.imag() * force[0] + feed.real() * force[1], force[2]};
    });
    free_ = freeMotion(std::move(turned));
    takeMotions(feedsBack() ? closedOnMean(free_) : free_);
}

/// By generalised conjugate residuals, each step of which the mean force guesses.
double Wall::refine() {
    constexpr std::size_t mostHarmonics = 2000;
    constexpr std::size_t mostSteps = 30;
    constexpr double tolerance = 1e-4;
    if (!feedsBack() || forces_.size() > mostHarmonics) {
        return 0.0;
    }
    Feedback feedback(cutter_, depth_, stride_, forces_.size());
    const auto unexplained = [&](Series motion) {
        Series caused = freeMotion(feedback.forceOf(motion));
        flat(motion) -= flat(caused);
        return motion;
    };
    Series motion = motions_;
    Series residual = unexplained(motion);
    flat(residual) = flat(free_) - flat(residual);
    std::vector<std::pair<Series, Series>> steps;
    while (steps.size() < mostSteps && flat(residual).norm() > tolerance * flat(free_).norm()) {
        Series step = closedOnMean(residual);
        Series effect = unexplained(step);
        for (auto& [earlier, itsEffect] : steps) {
            const double share = flat(itsEffect).dot(flat(effect)).real() / flat(itsEffect).squaredNorm();
            flat(step) -= share * flat(earlier);
            flat(effect) -= share * flat(itsEffect);
        }
        const double length = flat(effect).dot(flat(residual)).real() / flat(effect).squaredNorm();
        if (!std::isfinite(length)) {
            break;
        }
        flat(motion) += length * flat(step);
        flat(residual) -= length * flat(effect);
        steps.emplace_back(std::move(step), std::move(effect));
    }
    takeMotions(std::move(motion));
    return feedback.liftedShare(motions_);
}

double Wall::errorOf(std::size_t tooth, double height) const {
    const bool up = cutter_.direction == CutDirection::Up;
    const chip::Complex turn = std::polar(
        1.0, stride_ * ((up ? 0.0 : pi) - cutter_.positions[tooth] + cutter_.twist(tooth) * height));
    chip::Complex sum;
    for (std::size_t k = across_.size(); --k > 0;) {
        sum = (sum + across_[k]) * turn;
    }
    const double across = across_.front().real() + 2.0 * sum.real();
    return (up ? -across : across) - cutter_.runoutAt(tooth, height);
}

std::vector<double> Wall::errorsAt(double height) const {
    std::vector<double> errors;
    for (std::size_t tooth = 0; tooth < cutter_.pitches.size(); ++tooth) {
        errors.push_back(tooth > 0 && stride_ > 1 ? errors.front() : errorOf(tooth, height));
    }
    return errors;
}

double Wall::errorAt(double height) const {
    return stride_ > 1 ? errorOf(0, height) : std::ranges::min(errorsAt(height));
}

double Wall::worstError() const {
    // Half a radian of the highest resonance from one height to the next.
    const double radians =
        std::abs(cutter_.twist(0)) * depth_ *
        std::max<double>(cutter_.edges, plant_.structure.highestResonance() / angularSpeed(speedRpm_));
    const int steps = cutter_.twists.empty() ? 0 : static_cast<int>(std::clamp(2.0 * radians, 2.0, 48.0));
    double worst = errorAt(0.0);
    for (int step = 1; step <= steps; ++step) {
        const double error = errorAt(depth_ * step / steps);
        worst = std::abs(error) > std::abs(worst) ? error : worst;
    }
    return worst;
}

double deepestWithin(const WallPlant& plant, const OperatingPoint& point, double tolerance) {
    constexpr int steps = 24;
    constexpr int rounds = 3;
    Interval depths{0.0, point.depth};
    for (int round = 0; round < rounds; ++round) {
        Wall wall(plant, point.speedRpm);
        const Interval searched = depths;
        for (int step = 1; step <= steps; ++step) {
            const double depth = std::lerp(searched.low, searched.high, 1.0 * step / steps);
            wall.deepenTo(depth);
            if (std::abs(wall.worstError()) > tolerance) {
                depths.high = depth;
                break;
            }
            depths.low = depth;
        }
        if (depths.high - depths.low <= percent * depths.low) {
            break;
        }
    }
    return depths.low;
}

} // namespace chatter
