#include "core/stability/floquet/speed_solver.h"

#include "core/stability/complex_math.h"

#include <algorithm>
#include <cmath>

namespace chatter::floquet {
namespace {

/// From so many modes on, plain periods are the cheaper way to a class, unless the modes hardly fade in one.
constexpr double crowd = 10.0;

/// The force of a Floquet solution at one node, times the node's weight, without the solution's growth.
/// One for each of the mesh's directions.
using Impulse = std::array<Complex, 3>;

std::vector<Impulse> impulsesOf(const Mesh& mesh, const PeriodMap& map, const Spectrum& spectrum,
                                double growthRate) {
    std::vector<double> after(map.size());
    std::vector<double> real(map.size());
    std::vector<double> imag(map.size());
    map.apply(spectrum.vectorReal, after, real);
    map.apply(spectrum.vectorImag, after, imag);

    std::vector<Impulse> impulses;
    impulses.reserve(mesh.elements.size() * elementNodes().size());
    std::size_t first = 0;
    for (const Stretch& stretch : mesh.stretches) {
        for (std::size_t element = 0; element < stretch.elements; ++element, first += mesh.side()) {
            for (const Node& node : elementNodes()) {
                Impulse impulse{};
                const double time =
                    stretch.start + (static_cast<double>(element) + node.at) * stretch.duration;
                const double weight = node.weight * stretch.duration * std::exp(-growthRate * time);
                for (std::size_t i = 0; i < mesh.side(); ++i) {
                    impulse[i / terms] +=
                        weight * node.basis[i % terms] * Complex(real[first + i], imag[first + i]);
                }
                impulses.push_back(impulse);
            }
        }
    }
    return impulses;
}

struct Line {
    double frequency = 0.0;        ///< rad/s, of either sign
    std::array<double, 3> gains{}; ///< squared receptances
    double bound = 0.0;            ///< on its power
};

double powerOf(const Line& line, const Mesh& mesh, std::span<const Impulse> impulses) {
    std::array<Complex, 3> sums{};
    std::vector<Complex> turns(elementNodes().size());
    auto impulse = impulses.begin();
    for (const Stretch& stretch : mesh.stretches) {
        const double phase = -line.frequency * stretch.duration;
        const Complex step = std::polar(1.0, phase);
        std::ranges::transform(elementNodes(), turns.begin(), [&](const Node& node) {
            return std::polar(1.0, phase * node.at - line.frequency * stretch.start);
        });
        for (std::size_t i = 0; i < stretch.elements; ++i) {
            for (Complex& turn : turns) {
                for (std::size_t axis = 0; axis < mesh.directions.size(); ++axis) {
                    sums[axis] += turn * (*impulse)[axis];
                }
                turn *= step;
                ++impulse;
            }
        }
    }
    return line.gains[0] * std::norm(sums[0]) + line.gains[1] * std::norm(sums[1]) +
           line.gains[2] * std::norm(sums[2]);
}

/// A Floquet solution has a line at its exponent plus every multiple of the period's frequency. Each is the
/// force's line times the receptance, so few besides those near a mode need to be summed.
std::vector<Line> linesOf(const Cutter& cutter, const Mesh& mesh, std::span<const Impulse> impulses,
                          Complex exponent, double spacing, double fastest) {
    std::array<double, 3> totals{};
    for (const Impulse& impulse : impulses) {
        for (std::size_t axis = 0; axis < mesh.directions.size(); ++axis) {
            totals[axis] += magnitude(impulse[axis]);
        }
    }
    std::vector<Line> lines;
    const auto reach = static_cast<int>(std::ceil(fastest / spacing));
    for (int harmonic = -reach - 1; harmonic <= reach; ++harmonic) {
        Line line{.frequency = exponent.imag() + harmonic * spacing};
        for (std::size_t i = 0; i < mesh.directions.size(); ++i) {
            line.gains[i] =
                std::norm(receptance(cutter.modes, mesh.directions[i], {exponent.real(), line.frequency}));
            line.bound += line.gains[i] * totals[i] * totals[i];
        }
        lines.push_back(line);
    }
    std::ranges::sort(lines, std::greater(), &Line::bound);
    return lines;
}

double strongestHz(std::span<const Line> lines, const Mesh& mesh, std::span<const Impulse> impulses,
                   const std::stop_token& stop) {
    double strongest = 0.0;
    double frequency = lines.front().frequency;
    for (const Line& line : lines) {
        if (line.bound <= strongest || stop.stop_requested()) {
            break;
        }
        if (const double power = powerOf(line, mesh, impulses); power > strongest) {
            strongest = power;
            frequency = line.frequency;
        }
    }
    return std::abs(frequency) / twoPi;
}

} // namespace

SpeedSolver::SpeedSolver(const Cutter& cutter, double speedRpm, std::stop_token stop)
    : cutter_(cutter), period_(cutter, speedRpm), stop_(std::move(stop)) {
    for (const Mode& mode : cutter.modes) {
        damping_ = std::min(damping_, mode.dampingRatio * naturalFrequency(mode) * period_.seconds());
    }
}

std::optional<Solution> SpeedSolver::solve(double depth, Accuracy accuracy, Grain grain) {
    const std::optional<Layout> layout = period_.layout(depth, grain);
    if (!layout || stopped()) {
        return std::nullopt;
    }
    const bool varies = period_.clock().varies();
    if (varies && meshes_.size() > 1 && !meshes_.contains(*layout)) {
        meshes_.clear(); // each is as large as all its periods
    }
    Mesh& mesh = meshes_[*layout];
    if (mesh.elements.empty()) {
        mesh = period_.mesh(*layout);
    }
    const double scale = period_.load(depth, grain, mesh);
    PeriodMap map(mesh, scale);
    if (varies) {
        return solveVarying(mesh, map, accuracy);
    }
    // Over a short period, such as a grit's, all that matters happens close to the unit circle.
    accuracy.tolerance *= damping_;
    const auto modes = static_cast<double>(map.modes());
    const bool crowded = accuracy.looseness > 0.0 && mesh.even && !mesh.damped && modes >= crowd &&
                         modes * modes * damping_ > crowd;
    accuracy.crowdFading = crowded ? damping_ : 0.0;
    std::optional<Spectrum> spectrum = arnoldi_.solve(map, accuracy, stop_);
    if (!spectrum) {
        return std::nullopt;
    }
    Solution solution{.spectrum = std::move(*spectrum)};
    solution.growth = std::log(std::norm(solution.spectrum.values.front())) / 2.0;
    if (crowded && solution.growth < violentGrowth) {
        std::vector<Complex>& values = solution.spectrum.values;
        values.erase(std::ranges::find_if(values.begin() + 1, values.end(),
                                          [](Complex value) { return std::norm(value) < 1.0; }),
                     values.end());
        solution.flip = flipDeterminant(mesh, scale);
    }
    if (accuracy.withVector) {
        const Complex exponent = std::log(solution.spectrum.values.front()) / period_.seconds();
        const std::vector<Impulse> impulses = impulsesOf(mesh, map, solution.spectrum, exponent.real());
        const std::vector<Line> lines =
            linesOf(cutter_, mesh, impulses, exponent, twoPi / period_.seconds(), period_.fastestWave(depth));
        solution.chatterHz = strongestHz(lines, mesh, impulses, stop_);
    }
    return solution;
}

std::optional<Solution> SpeedSolver::solveVarying(const Mesh& mesh, PeriodMap& map, Accuracy accuracy) {
    // Beyond this logarithm of the multiplier, its error is a small share of it however rough the solution
    // is.
    constexpr double plainly = 12.0;
    constexpr double enough = 1e-4;
    const Swing rough = followSwings(mesh, map, 2);
    Solution solution{.spectrum = {.values = {1.0}, .converged = 1}, .growth = rough.growth};
    const bool plain = std::abs(rough.growth) >= plainly;
    if (!plain || accuracy.tolerance < enough) {
        map.shrink(rough.growth);
        if (std::optional<Spectrum> spectrum =
                arnoldi_.solve(map, {.tolerance = enough, .warmUp = 1}, stop_)) {
            solution.spectrum = std::move(*spectrum);
            solution.growth += std::log(magnitude(solution.spectrum.values.front()));
        } else if (!plain) {
            return std::nullopt;
        }
    }
    solution.growth /= static_cast<double>(mesh.repeats);
    solution.bursts = rough.bursts;
    solution.chatterHz = rough.chatterHz;
    return std::isfinite(solution.growth) ? std::optional(std::move(solution)) : std::nullopt;
}

} // namespace chatter::floquet
