#include "core/stability/chip/averaged_loop.h"

#include "core/stability/complex_math.h"
#include "core/wording/stability.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace chatter::chip {
namespace {

/// How far an eigenvalue's size may rise between two nodes.
constexpr double bulge = 1.05;
/// Radians that the delays may turn in a piece of a locus, which then bends one way only.
constexpr double searchAngle = 1.0;
constexpr double drawnAngle = 0.15;
/// Bound the work at one speed: about half a million lobes are searched, and a few thousand drawn.
constexpr double maxPieces = 3e6;
constexpr double maxDrawnSamples = 1e5;
/// Loci are drawn as long as they can be this large.
constexpr double faintestLocus = 0.05;

/// Follows one locus from one node to the next.
class Scan {
public:
    struct Point {
        double omega = 0.0;
        Complex locus;
    };

    Scan(const AveragedLoop& loop, std::size_t node, std::size_t branch, double depth)
        : loop_(loop), node_(node), branch_(branch), depth_(depth) {}

    void run(int pieces, std::vector<Crossing>& found) const {
        const Plant::Node& first = loop_.plant().nodes()[node_];
        const Plant::Node& last = loop_.plant().nodes()[node_ + 1];
        Point from = at(first);
        for (int piece = 1; piece <= pieces; ++piece) {
            const double share = static_cast<double>(piece) / pieces;
            const Point to = piece == pieces ? at(last) : at(std::lerp(first.omega, last.omega, share));
            search(from, to, 0, found);
            from = to;
        }
    }

private:
    [[nodiscard]] Point at(const Plant::Node& node) const {
        return {node.omega, loop_.regeneration({0.0, node.omega}) * node.values[branch_]};
    }

    [[nodiscard]] Point at(double omega) const {
        return {omega, loop_.regeneration({0.0, omega}) * loop_.plant().value(node_, branch_, omega)};
    }

    /// Halves a piece until it is clear of the critical axis, or crosses it too steeply to do so twice.
    void search(const Point& from, const Point& to, int halvings, std::vector<Crossing>& found) const {
        constexpr int maxHalvings = 16;
        const Point middle = at(0.5 * (from.omega + to.omega));
        const double bend = magnitude(middle.locus - 0.5 * (from.locus + to.locus));
        const Complex chord = to.locus - from.locus;
        if (distanceToCritical(middle.locus, depth_) > 0.5 * magnitude(chord) + 2.0 * bend) {
            return;
        }
        const bool crosses = (from.locus.imag() > 0.0) != (to.locus.imag() > 0.0);
        const double clearance = std::min(std::abs(from.locus.imag()), std::abs(to.locus.imag()));
        if (!crosses && clearance > 2.0 * bend) {
            return;
        }
        // A parabola's slope differs from its chord's by up to four times its bend.
        if (std::abs(chord.imag()) < 6.0 * bend && halvings < maxHalvings) {
            search(from, middle, halvings + 1, found);
            search(middle, to, halvings + 1, found);
        } else if (crosses) {
            const bool early = (from.locus.imag() > 0.0) != (middle.locus.imag() > 0.0);
            const Point point = early ? onAxis(from, middle) : onAxis(middle, to);
            if (point.locus.real() * depth_ <= -1.0) {
                found.push_back({.depth = -1.0 / point.locus.real(),
                                 .omega = point.omega,
                                 .roots = to.locus.imag() > 0.0 ? 2 : -2,
                                 .locusOmega = point.omega});
            }
        }
    }

    /// By the secant method.
    [[nodiscard]] Point onAxis(Point older, Point newer) const {
        constexpr int maxSteps = 12;
        constexpr double tolerance = 1e-7;
        const Interval range{older.omega, newer.omega};
        for (int step = 0; step < maxSteps && older.locus.imag() != newer.locus.imag(); ++step) {
            const double share = older.locus.imag() / (older.locus.imag() - newer.locus.imag());
            const double omega = std::lerp(older.omega, newer.omega, share);
            older = std::exchange(newer, at(std::clamp(omega, range.low, range.high)));
            if (std::abs(newer.locus.imag()) < tolerance * std::max(-newer.locus.real(), 1.0 / depth_)) {
                break;
            }
        }
        return newer;
    }

    const AveragedLoop& loop_;
    std::size_t node_;
    std::size_t branch_;
    double depth_;
};

} // namespace

Plant::Plant(const Setup& setup)
    : edges_(setup),
      structure_(edges_.cutter().modes, edges_.cutter().responses),
      branches_(structure_.moves(Direction::X) && structure_.moves(Direction::Y) ? 2 : 1) {
    for (const double omega : structure_.frequencies()) {
        if (nodes_.empty()) {
            nodes_.push_back({omega, eigenvalues(omega, 1.0)});
        } else {
            extendTo(omega, 0);
        }
    }
    const std::vector<Direction> directions = edges_.cutter().directions();
    for (Node& node : nodes_) {
        const std::array<Complex, 3> receptances = structure_.receptance({0.0, node.omega});
        for (const Direction direction : directions) {
            node.flexibility =
                std::max(node.flexibility, bulge * magnitude(receptances.at(indexOf(direction))));
        }
    }
    for (std::size_t i = 0; i + 1 < nodes_.size(); ++i) {
        const auto& [here, next] = std::tie(nodes_[i].values, nodes_[i + 1].values);
        nodes_[i].bound = bulge * std::max({magnitude(here[0]), magnitude(here[1]), magnitude(next[0]),
                                            magnitude(next[1])});
        peak_ = nodes_[i].bound > peak().bound ? i : peak_;
    }
}

/// Where the two eigenvalues nearly meet they turn fast, and need more nodes to be told apart.
void Plant::extendTo(double omega, int halvings) {
    constexpr int maxHalvings = 10;
    constexpr double widestTurn = 0.4;
    const Node last = nodes_.back();
    const Complex difference = last.values[0] - last.values[1];
    const std::array<Complex, 2> values = eigenvalues(omega, difference);
    const double turn = std::abs(std::arg((values[0] - values[1]) * std::conj(difference)));
    if (branches_ == 2 && turn > widestTurn && halvings < maxHalvings) {
        extendTo(0.5 * (last.omega + omega), halvings + 1);
        extendTo(omega, halvings + 1);
    } else {
        nodes_.push_back({omega, values});
    }
}

std::pair<Complex, Complex> Plant::traceAndDeterminant(Complex s) const {
    const ForceMatrix& force = edges_.meanForce();
    const auto [x, y, z] = structure_.receptance(s);
    return {force[0][0].real() * x + force[1][1].real() * y,
            (force[0][0].real() * force[1][1].real() - force[0][1].real() * force[1][0].real()) * x * y};
}

std::array<Complex, 2> Plant::eigenvalues(double omega, Complex difference) const {
    const auto [trace, determinant] = traceAndDeterminant({0.0, omega});
    if (branches_ == 1) {
        return {trace, 0.0};
    }
    Complex root = std::sqrt(trace * trace - 4.0 * determinant);
    root = (root * std::conj(difference)).real() < 0.0 ? -root : root;
    return {0.5 * (trace + root), 0.5 * (trace - root)};
}

Complex Plant::value(std::size_t node, std::size_t branch, double omega) const {
    return eigenvalues(omega, nodes_[node].values[0] - nodes_[node].values[1])[branch];
}

AveragedLoop::AveragedLoop(const Plant& plant, double speedRpm)
    : plant_(plant), spindle_(angularSpeed(speedRpm)), gain_(plant.edges().cutter().chipGain(speedRpm)) {
    if (const Cutter& edge = plant.edges().cutter();
        edge.contact == ContactKind::Continuous && edge.law.damping > 0.0) {
        damping_ = edge.law.damping / (edge.law.kn * spindle_ * edge.diameter.value() / 2.0);
    }
}

double AveragedLoop::lowestLimit() const {
    const Cutter& cutter = plant_.edges().cutter();
    double gain = meanGain() * plant_.peak().bound;
    if (std::ranges::count(cutter.directions(), Direction::Z) > 0) {
        // The plant's loci leave out z, which feels mostly the radial force.
        const double flexibility =
            std::ranges::max(plant_.nodes(), {}, &Plant::Node::flexibility).flexibility;
        gain =
            std::max(gain, cutter.edgesInCut() *
                               std::hypot(cutter.law.kn, cutter.law.ka, 0.1 * cutter.law.kt) * flexibility);
    }
    return 1.0 / gain;
}

Complex AveragedLoop::regeneration(Complex s) const {
    return gain_ * plant_.edges().regeneration(s / spindle_) + damping(s);
}

double AveragedLoop::reach(double depth) const {
    const std::vector<Plant::Node>& nodes = plant_.nodes();
    std::size_t last = nodes.size() - 1;
    while (last > 0 && 2.0 * meanGain() * depth * nodes[last - 1].bound < 1.0) {
        --last;
    }
    return nodes[last].omega;
}

double AveragedLoop::pieces(std::size_t node, double angle) const {
    const double step = plant_.nodes()[node + 1].omega - plant_.nodes()[node].omega;
    return std::ceil(step / spindle_ * plant_.edges().widestPitch() / angle);
}

Crossings AveragedLoop::crossings(double depth, const std::stop_token& stop) const {
    Crossings found;
    double work = 0.0;
    const std::vector<Plant::Node>& nodes = plant_.nodes();
    const double gain = meanGain() * depth;
    for (std::size_t node = 0; node + 1 < nodes.size(); ++node) {
        for (std::size_t branch = 0; branch < plant_.branches(); ++branch) {
            // With the eigenvalue μ, 1 + gain μ (1 − z) = 0 for some |z| ≤ 1 only if Re μ ≤ −1 / (2 gain).
            const Complex here = nodes[node].values[branch];
            const Complex next = nodes[node + 1].values[branch];
            const double leftmost = std::min(here.real(), next.real()) - (bulge - 1.0) * nodes[node].bound;
            if (2.0 * gain * leftmost > -1.0) {
                continue;
            }
            const double count = pieces(node, searchAngle);
            work += count;
            if (work > maxPieces || stop.stop_requested()) {
                return {.doubt = say::tooManyLobes()};
            }
            Scan(*this, node, branch, depth).run(static_cast<int>(count), found.list);
        }
    }
    std::ranges::sort(found.list, {}, &Crossing::depth);
    return found;
}

std::vector<std::vector<NyquistPlot::Sample>> AveragedLoop::loci(double depth) const {
    constexpr double leastPieces = 3.0;
    const std::vector<Plant::Node>& nodes = plant_.nodes();
    const double last = std::max(reach(depth / faintestLocus), 2.0 * plant_.structure().highestResonance());
    const double angle =
        std::max(drawnAngle, last / spindle_ * plant_.edges().widestPitch() / maxDrawnSamples);
    std::vector<std::vector<NyquistPlot::Sample>> found(plant_.branches());
    for (std::size_t node = 0; nodes[node].omega < last; ++node) {
        const int count = static_cast<int>(std::max(leastPieces, pieces(node, angle)));
        for (int piece = 0; piece < count; ++piece) {
            const double share = static_cast<double>(piece) / count;
            const Complex s(0.0, std::lerp(nodes[node].omega, nodes[node + 1].omega, share));
            for (std::size_t branch = 0; branch < found.size(); ++branch) {
                found[branch].push_back({s, depth * regeneration(s) * plant_.value(node, branch, s.imag())});
            }
        }
    }
    return found;
}

} // namespace chatter::chip
