#include "core/stability/floquet/speed_solver.h"

#include "core/stability/complex_math.h"

#include <algorithm>
#include <cmath>

namespace chatter::floquet {
namespace {

/// The force of a Floquet solution at one node, times the node's weight, without the solution's growth.
/// One for each of the mesh's directions.
using Impulse = std::array<Complex, 2>;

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
    for (const Element& element : mesh.elements) {
        for (const Node& node : elementNodes()) {
            Impulse impulse{};
            const double time = element.start + node.at * element.duration;
            const double weight = node.weight * element.duration * std::exp(-growthRate * time);
            for (std::size_t i = 0; i < terms * mesh.directions.size(); ++i) {
                impulse[i / terms] +=
                    weight * node.basis[i % terms] * Complex(real[first + i], imag[first + i]);
            }
            impulses.push_back(impulse);
        }
        first += terms * mesh.directions.size();
    }
    return impulses;
}

struct Line {
    double frequency = 0.0;        ///< rad/s, of either sign
    std::array<double, 2> gains{}; ///< squared receptances
    double bound = 0.0;            ///< on its power
};

double powerOf(const Line& line, const Mesh& mesh, std::span<const Impulse> impulses) {
    std::array<Complex, 2> sums{};
    std::vector<Complex> turns(elementNodes().size());
    auto element = mesh.elements.begin();
    auto impulse = impulses.begin();
    for (const Stretch& stretch : mesh.stretches) {
        const double phase = -line.frequency * element->duration;
        const Complex step = std::polar(1.0, phase);
        std::ranges::transform(elementNodes(), turns.begin(), [&](const Node& node) {
            return std::polar(1.0, phase * node.at - line.frequency * element->start);
        });
        for (std::size_t i = 0; i < stretch.elements; ++i, ++element) {
            for (Complex& turn : turns) {
                sums[0] += turn * (*impulse)[0];
                sums[1] += turn * (*impulse)[1];
                turn *= step;
                ++impulse;
            }
        }
    }
    return line.gains[0] * std::norm(sums[0]) + line.gains[1] * std::norm(sums[1]);
}

/// A Floquet solution has a line at its exponent plus every multiple of the period's frequency. Each is the
/// force's line times the receptance, so few besides those near a mode need to be summed.
std::vector<Line> linesOf(const Cutter& cutter, const Mesh& mesh, std::span<const Impulse> impulses,
                          Complex exponent, double spacing, double fastest) {
    std::array<double, 2> totals{};
    for (const Impulse& impulse : impulses) {
        totals[0] += magnitude(impulse[0]);
        totals[1] += magnitude(impulse[1]);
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

std::optional<Solution> SpeedSolver::solve(double depth, Accuracy accuracy) {
    const auto divisions = period_.divisions(depth);
    if (!divisions || stopped()) {
        return std::nullopt;
    }
    Mesh& mesh = meshes_[*divisions];
    if (mesh.elements.empty()) {
        mesh = period_.mesh(*divisions);
    }
    const PeriodMap map(mesh, depth);
    // Over a short period, such as a grit's, all that matters happens close to the unit circle.
    accuracy.tolerance *= damping_;
    std::optional<Spectrum> spectrum = arnoldi_.solve(map, accuracy, stop_);
    if (!spectrum) {
        return std::nullopt;
    }
    Solution solution{.spectrum = std::move(*spectrum)};
    if (accuracy.withVector) {
        const Complex exponent = std::log(solution.spectrum.values.front()) / period_.seconds();
        const std::vector<Impulse> impulses = impulsesOf(mesh, map, solution.spectrum, exponent.real());
        const std::vector<Line> lines =
            linesOf(cutter_, mesh, impulses, exponent, twoPi / period_.seconds(), period_.fastestWave(depth));
        solution.chatterHz = strongestHz(lines, mesh, impulses, stop_);
    }
    return solution;
}

} // namespace chatter::floquet
