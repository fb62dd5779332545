#include "tests/support/linear_stability.h"

#include "core/base/units.h"
#include "core/process/milling/milling.h"
#include "core/process/turning/turning.h"
#include "core/signal/fft.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace chatter::test {
namespace {

using Complex = std::complex<double>;
using Vector = std::array<double, 2>;
using Matrix = std::array<Vector, 2>;

double highestHz(const Setup& setup) {
    return std::ranges::max(setup.modes, {}, &Mode::frequencyHz).frequencyHz;
}

template <typename Function>
auto turningOrMilling(const Setup& setup, const Function& function) {
    const auto* const turning =
        &setup.process.kind() == &Turning::kind() ? &setup.process.as<Turning>() : nullptr;
    return turning != nullptr ? function(*turning) : function(setup.process.as<Milling>());
}

/// The force is −depth · matrix · (q(t) − q(t − period)); here is its mean over a cell of angle.
Matrix cuttingMatrix(const Turning& turning, Interval /*cell*/, double /*lostAngle*/) {
    return {{{turning.kf, 0.0}, {0.0, 0.0}}};
}

Matrix cuttingMatrix(const Milling& milling, Interval cell, double lostAngle) {
    const Interval arc = cuttingArc(milling);
    Matrix sum{};
    for (int tooth = 0; tooth < milling.teeth; ++tooth) {
        const double ahead = twoPi * tooth / milling.teeth;
        const double from = std::max({cell.low + ahead, arc.low, lostAngle});
        const double to = std::min({cell.high + ahead, arc.high, pi - lostAngle});
        const double share = std::max(to - from, 0.0) / (cell.high - cell.low);
        const Vector normal{std::sin((from + to) / 2.0), std::cos((from + to) / 2.0)};
        for (std::size_t column = 0; column < 2; ++column) {
            sum[0][column] += share * (milling.kt * normal[1] + milling.kn * normal[0]) * normal[column];
            sum[1][column] += share * (milling.kn * normal[1] - milling.kt * normal[0]) * normal[column];
        }
    }
    return sum;
}

/// The delay equation on a grid that divides the tooth period, in complex modal coordinates.
class PeriodMap {
public:
    PeriodMap(const Setup& setup, double speedRpm, double lostAngle = 0.0)
        : period_(1.0 / (spindleHz(speedRpm) * teethOf(setup))) {
        constexpr double cellsPerWave = 24.0;
        constexpr double cellsPerRevolution = 240.0;
        const double cells = std::ceil(
            std::max(cellsPerWave * highestHz(setup) * period_, cellsPerRevolution / teethOf(setup)));
        timeStep_ = period_ / cells;
        const double angleStep = angularSpeed(speedRpm) * timeStep_;
        for (int cell = 0; cell < cells; ++cell) {
            const Interval angles{cell * angleStep, (cell + 1) * angleStep};
            matrices_.push_back(turningOrMilling(
                setup, [&](const auto& process) { return cuttingMatrix(process, angles, lostAngle); }));
        }
        for (const Mode& mode : setup.modes) {
            const Complex pole = naturalFrequency(mode) *
                                 Complex(-mode.dampingRatio, std::sqrt(1.0 - std::pow(mode.dampingRatio, 2)));
            modes_.push_back({mode.direction == Direction::X ? 0U : 1U, std::exp(pole * timeStep_),
                              timeStep_ / (modalMass(mode) * pole.imag()), Complex(1.0, 0.5)});
        }
    }

    /// The slope of the logarithm of the amplitude, once the other solutions have died away.
    /// The motion over that time is appended to `trace`, if given.
    double growthRate(double depth, std::vector<Vector>* trace = nullptr) const {
        constexpr std::size_t leastCells = 48'000;
        constexpr double largestLogEnergy = 100.0; // beyond this the sign is plain
        const std::size_t half = std::max<std::size_t>(30, leastCells / matrices_.size() / 2);
        std::vector<Modal> modes = modes_;
        std::vector<Vector> history(matrices_.size());
        double moment = 0.0;
        double spread = 0.0;
        for (std::size_t count = 0; count < 2 * half; ++count) {
            const double logEnergy = std::log(advance(depth, modes, history));
            if (std::abs(logEnergy) > largestLogEnergy) {
                return logEnergy / (2.0 * period_ * static_cast<double>(count + 1));
            }
            if (count >= half) {
                const double offCentre = static_cast<double>(count) - static_cast<double>(3 * half - 1) / 2.0;
                moment += offCentre * logEnergy;
                spread += offCentre * offCentre;
                if (trace) {
                    trace->insert(trace->end(), history.begin(), history.end());
                }
            }
        }
        return moment / spread / (2.0 * period_);
    }

    [[nodiscard]] double strongestHz(double depth) const {
        std::vector<Vector> trace;
        growthRate(depth, &trace);
        const std::vector<double> window = hannWindow(trace.size());
        RealFft fft(fastFftSize(2 * trace.size()));
        std::vector<double> power(fft.bins().size());
        for (std::size_t axis = 0; axis < 2; ++axis) {
            std::ranges::fill(fft.samples(), 0.0);
            for (std::size_t index = 0; index < trace.size(); ++index) {
                fft.samples()[index] = window[index] * trace[index][axis];
            }
            fft.forward();
            std::ranges::transform(power, fft.bins(), power.begin(),
                                   [](double sum, Complex bin) { return sum + std::norm(bin); });
        }
        const auto peak = std::max_element(power.begin() + 1, power.end() - 1);
        const double below = std::log(peak[-1] / *peak);
        const double above = std::log(peak[1] / *peak);
        const double bin =
            static_cast<double>(peak - power.begin()) + 0.5 * (below - above) / (below + above);
        return bin / (timeStep_ * static_cast<double>(fft.samples().size()));
    }

private:
    struct Modal {
        std::size_t axis;
        Complex turn;
        double gain;
        Complex state; ///< its imaginary part is the displacement
    };

    /// Runs one period and returns the sum of the squared displacements.
    double advance(double depth, std::vector<Modal>& modes, std::vector<Vector>& history) const {
        double energy = 0.0;
        for (std::size_t cell = 0; cell < matrices_.size(); ++cell) {
            double x = 0.0;
            double y = 0.0;
            for (const Modal& mode : modes) {
                (mode.axis == 0 ? x : y) += mode.state.imag();
            }
            const Vector change{x - history[cell][0], y - history[cell][1]};
            history[cell] = {x, y};
            energy += x * x + y * y;
            for (Modal& mode : modes) {
                const Vector& row = matrices_[cell][mode.axis];
                const double kick = depth * mode.gain * (row[0] * change[0] + row[1] * change[1]);
                mode.state = (mode.state - kick) * mode.turn;
            }
        }
        return energy;
    }

    double period_;
    double timeStep_ = 0.0;
    std::vector<Matrix> matrices_;
    std::vector<Modal> modes_;
};

std::optional<StabilityLimit> limitOf(const Turning& turning, const Setup& setup, double speedRpm,
                                      double maxDepth) {
    const auto loop = [&](double hz) {
        const Complex s(0.0, twoPi * hz);
        return turning.kf * (1.0 - std::exp(-s / spindleHz(speedRpm))) *
               receptance(setup.modes, Direction::X, s);
    };
    const double stepHz = std::min(0.5, spindleHz(speedRpm) / 20.0);
    std::optional<StabilityLimit> least;
    Complex before = loop(stepHz);
    for (int step = 2; step * stepHz < 2.0 * (highestHz(setup) + spindleHz(speedRpm)); ++step) {
        const Complex now = loop(step * stepHz);
        if ((before.imag() < 0.0) != (now.imag() < 0.0)) {
            const double hz = stepHz * (step - now.imag() / (now.imag() - before.imag()));
            const double depth = -1.0 / loop(hz).real();
            if (depth > 0.0 && depth < (least ? least->depth : maxDepth)) {
                least = {depth, hz};
            }
        }
        before = now;
    }
    return least;
}

std::optional<StabilityLimit> limitOf(const Milling& milling, const Setup& setup, double speedRpm,
                                      double maxDepth) {
    // Below this depth the loop's gain is under 1 at every frequency and angle.
    double peakReceptance = 0.0;
    for (const Mode& mode : setup.modes) {
        peakReceptance += 1.0 / (2.0 * mode.dampingRatio * mode.stiffness);
    }
    const Interval arc = cuttingArc(milling);
    const double teethInCut = std::ceil(milling.teeth * (arc.high - arc.low) / twoPi);
    double stable = 1.0 / (2.0 * peakReceptance * teethInCut * std::hypot(milling.kt, milling.kn));

    constexpr double stride = 1.15; // short enough to land on an island
    const PeriodMap map(setup, speedRpm);
    while (stable < maxDepth && map.growthRate(stable * stride) < 0.0) {
        stable *= stride;
    }
    if (stable >= maxDepth) {
        return std::nullopt;
    }
    double unstable = stable * stride;
    while (unstable > 1.002 * stable) {
        const double middle = (stable + unstable) / 2.0;
        (map.growthRate(middle) < 0.0 ? stable : unstable) = middle;
    }
    return StabilityLimit{(stable + unstable) / 2.0, map.strongestHz(unstable)};
}

} // namespace

std::optional<StabilityLimit> stabilityLimit(const Setup& setup, double speedRpm, double maxDepth) {
    return turningOrMilling(setup,
                            [&](const auto& process) { return limitOf(process, setup, speedRpm, maxDepth); });
}

double growthRate(const Setup& setup, double speedRpm, double depth, double lostAngle) {
    return PeriodMap(setup, speedRpm, lostAngle).growthRate(depth);
}

} // namespace chatter::test
