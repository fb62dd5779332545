#include "core/stability/floquet/mesh.h"

#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>
#include <cmath>

namespace chatter::floquet {
namespace {

/// Radians of the fastest wave in one element. The polynomials then miss 3e-5 of that wave's energy.
constexpr double phasePerElement = 5.2;
/// The bound on work, in elements. Edges that cut together count apart if their pitches differ.
constexpr double mostElements = 4000.0;
/// With even pitch they cost time only while the mesh is built.
constexpr double evenEdgesPerElement = 20.0;
/// Entries and exits closer than this share of the period are one.
constexpr double sameAngle = 1e-11;

template <unsigned Count>
std::span<const Node> gaussNodes() {
    static_assert(Count % 2 == 0);
    static const std::vector<Node> nodes = [] {
        using Rule = boost::math::quadrature::gauss<double, Count>;
        std::vector<Node> all;
        for (std::size_t i = 0; i < Count; ++i) {
            const double at = 0.5 + (i % 2 == 0 ? 0.5 : -0.5) * Rule::abscissa()[i / 2];
            all.push_back({at, Rule::weights()[i / 2] / 2.0, basisAt(at)});
        }
        return all;
    }();
    return nodes;
}

using Square = std::array<double, terms * terms>;

/// ∫ P_k(u) P_l(u − w) du from w to 1, for w at each node. It makes a mode's convolution a single integral.
const std::vector<Square>& overlaps() {
    static const std::vector<Square> table = [] {
        std::vector<Square> all;
        for (const Node& lag : elementNodes()) {
            Square& sum = all.emplace_back();
            for (const Node& node : elementNodes()) {
                const Polynomial early = basisAt(node.at * (1.0 - lag.at));
                const Polynomial late = basisAt(node.at * (1.0 - lag.at) + lag.at);
                for (std::size_t i = 0; i < sum.size(); ++i) {
                    sum[i] += node.weight * (1.0 - lag.at) * late[i % terms] * early[i / terms];
                }
            }
        }
        return all;
    }();
    return table;
}

void addMode(const Mode& mode, std::span<const Direction> directions, double duration, double pause,
             Stretch& stretch) {
    const double zeta = mode.dampingRatio;
    const Complex root = naturalFrequency(mode) * Complex(-zeta, std::sqrt(1.0 - zeta * zeta));
    const double impulse = duration / (modalMass(mode) * root.imag());
    ModeStep step{.offset = mode.direction == directions.front() ? 0 : terms,
                  .decay = std::exp(root * duration),
                  .coast = std::exp(root * pause)};
    Square compliance{};
    auto overlap = overlaps().begin();
    for (const Node& node : elementNodes()) {
        const Complex ringing = node.weight * std::exp(root * duration * node.at);
        for (std::size_t k = 0; k < terms; ++k) {
            step.fromReal[k] += ringing.imag() * node.basis[k];
            step.fromImag[k] += ringing.real() * node.basis[k];
        }
        for (std::size_t i = 0; i < compliance.size(); ++i) {
            compliance[i] += ringing.imag() * (*overlap)[i];
        }
        ++overlap;
    }
    for (std::size_t l = 0; l < terms; ++l) {
        const double mirrored = l % 2 == 0 ? impulse : -impulse; // P_l(1 − u) = ±P_l(u)
        step.toReal[l] = mirrored * step.fromImag[l];
        step.toImag[l] = mirrored * step.fromReal[l];
        for (std::size_t k = 0; k < terms; ++k) {
            stretch.compliance[(step.offset + l) * terms * directions.size() + step.offset + k] +=
                impulse * compliance[l * terms + k];
        }
    }
    stretch.modes.push_back(step);
}

double widthOf(Interval range) {
    return range.high - range.low;
}

/// Adds the outer product of two polynomials to the part of `sum` that starts at `corner`.
void addOuter(double factor, const Polynomial& rows, const Polynomial& columns, std::size_t side,
              double* corner) {
    const Polynomial local = rows; // so that the compiler knows that it is no part of the sum
    for (std::size_t l = 0; l < terms; ++l) {
        const double scale = factor * columns[l];
        for (std::size_t k = 0; k < terms; ++k) {
            corner[l * side + k] += scale * local[k];
        }
    }
}

/// √(‖·‖₁ ‖·‖∞), which is at least the spectral norm.
double normBound(const Block& block, std::size_t side) {
    std::vector<double> rows(side);
    std::vector<double> columns(side);
    for (std::size_t i = 0; i < block.size(); ++i) {
        rows[i % side] += std::abs(block[i]);
        columns[i / side] += std::abs(block[i]);
    }
    return std::sqrt(std::ranges::max(rows) * std::ranges::max(columns));
}

} // namespace

Polynomial basisAt(double u) {
    static_assert(terms == 6);
    const double x = 2.0 * u - 1.0;
    const double xx = x * x;
    return {1.0,
            std::sqrt(3.0) * x,
            std::sqrt(5.0) / 2.0 * (3.0 * xx - 1.0),
            std::sqrt(7.0) / 2.0 * (5.0 * xx - 3.0) * x,
            3.0 / 8.0 * ((35.0 * xx - 30.0) * xx + 3.0),
            std::sqrt(11.0) / 8.0 * ((63.0 * xx - 70.0) * xx + 15.0) * x};
}

std::span<const Node> elementNodes() {
    return gaussNodes<10>();
}

Period::Period(const Cutter& cutter, double speedRpm)
    : cutter_(cutter),
      spin_(angularSpeed(speedRpm)),
      angle_(cutter.even ? cutter.pitches.front() : twoPi),
      chipGain_(cutter.chipGain(speedRpm)) {
    for (const Direction direction : {Direction::X, Direction::Y}) {
        if (std::ranges::count(cutter.modes, direction, &Mode::direction) > 0) {
            directions_.push_back(direction);
        }
    }
    findPhases();
    for (Phase& phase : phases_) {
        phase.gain = normBound(gainOf(phase, phase.spindle), terms * directions_.size());
        gain_ = std::max(gain_, phase.gain);
    }
}

/// The period starts as the first edge enters, and is cut at every entry and exit.
void Period::findPhases() {
    const double arc = widthOf(cutter_.arc);
    std::vector<double> breaks{angle_};
    double ahead = 0.0;
    for (const double pitch : std::span(cutter_.pitches).first(cutter_.even ? 1 : cutter_.pitches.size())) {
        breaks.push_back(ahead > 0.0 ? twoPi - ahead : 0.0);
        breaks.push_back(std::fmod(breaks.back() + arc, angle_));
        ahead += pitch;
    }
    std::ranges::sort(breaks);
    for (std::size_t i = 1; i < breaks.size(); ++i) {
        Phase phase{.spindle = {breaks[i - 1], breaks[i]}};
        const double middle = (breaks[i - 1] + breaks[i]) / 2.0;
        ahead = 0.0;
        for (const double pitch : cutter_.pitches) {
            const double lead = middle + ahead < twoPi ? ahead : ahead - twoPi;
            if (middle + lead < arc) {
                phase.edges.push_back({cutter_.arc.low + lead, pitch});
            }
            ahead += pitch;
        }
        if (!phase.edges.empty() && widthOf(phase.spindle) > sameAngle * angle_) {
            phases_.push_back(std::move(phase));
        }
    }
}

double Period::safeDepth() const {
    std::array<double, 2> peaks{};
    for (const Mode& mode : cutter_.modes) {
        const double zeta = mode.dampingRatio;
        peaks[mode.direction == Direction::X ? 0 : 1] +=
            1.0 / (2.0 * zeta * std::sqrt(1.0 - zeta * zeta) * mode.stiffness);
    }
    // With uneven pitch the edges' forces need not cancel, so each counts in full.
    double gain = gain_;
    for (const Phase& phase : phases_) {
        const auto edges = static_cast<double>(cutter_.even ? 0 : phase.edges.size());
        gain = std::max(gain, edges * chipGain_ * std::hypot(cutter_.law.kt, cutter_.law.kn));
    }
    return 1.0 / (2.0 * gain * std::ranges::max(peaks));
}

double Period::wave(double gain, double depth) const {
    double highest = 0.0;
    std::array<double, 2> mobility{};
    for (const Mode& mode : cutter_.modes) {
        highest = std::max(highest, naturalFrequency(mode));
        mobility[mode.direction == Direction::X ? 0 : 1] += 1.0 / modalMass(mode);
    }
    // The directional factors turn twice in a revolution.
    return std::sqrt(highest * highest + depth * gain * std::ranges::max(mobility)) + 2.0 * spin_;
}

double Period::fastestWave(double depth) const {
    return wave(gain_, depth);
}

double Period::wavesPerEdge(double depth) const {
    return fastestWave(depth) / (spin_ * static_cast<double>(cutter_.pitches.size()));
}

std::optional<std::vector<std::size_t>> Period::divisions(double depth) const {
    // Depths within a factor of two share a mesh.
    const double deepest = std::exp2(std::ceil(std::log2(depth)));
    std::vector<std::size_t> counts;
    double work = 0.0;
    for (const Phase& phase : phases_) {
        const double turned = wave(phase.gain, deepest) * widthOf(phase.spindle) / spin_;
        const double count = std::ceil(turned / phasePerElement);
        const auto edges = static_cast<double>(phase.edges.size());
        work += count * (cutter_.even ? std::max(1.0, edges / evenEdgesPerElement) : edges);
        if (!(work <= mostElements)) {
            return std::nullopt;
        }
        counts.push_back(static_cast<std::size_t>(count));
    }
    return counts;
}

/// Adds the edge's directional factors over `part` of `element`, times the polynomials of `element` (rows)
/// and of `source` (columns). All three are angles of the spindle.
void Period::integrate(const Edge& edge, Interval part, Interval element, Interval source, Block& sum) const {
    const double exponent = cutter_.law.exponent;
    const std::size_t side = terms * directions_.size();
    const auto add = [&](double spindle, double weight, double sine) {
        const double cosine = std::cos(spindle + edge.angle);
        const double gain = exponent == 1.0 ? 1.0 : chipGain_ * std::pow(sine, exponent - 1.0);
        const Polynomial rows = basisAt((spindle - element.low) / widthOf(element));
        const Polynomial columns = basisAt((spindle - source.low) / widthOf(source));
        const auto [alongX, alongY] = cutter_.law.inPlane(sine, cosine);
        for (std::size_t row = 0; row < directions_.size(); ++row) {
            const double force = directions_[row] == Direction::X ? alongX : alongY;
            for (std::size_t column = 0; column < directions_.size(); ++column) {
                const double chip = directions_[column] == Direction::X ? sine : cosine;
                addOuter(weight / widthOf(element) * gain * force * chip, rows, columns, side,
                         &sum[terms * (column * side + row)]);
            }
        }
    };

    const bool thinsAtEntry = cutter_.arc.low < pi - cutter_.arc.high;
    const double thinnest = (thinsAtEntry ? 0.0 : pi) - edge.angle;
    const double nearest = std::max(0.0, thinsAtEntry ? part.low - thinnest : thinnest - part.high);
    if (exponent == 1.0 || nearest > widthOf(part)) {
        for (const Node& node : elementNodes()) {
            const double spindle = part.low + node.at * widthOf(part);
            add(spindle, node.weight * widthOf(part), std::sin(spindle + edge.angle));
        }
        return;
    }
    // The gain is singular where the chip begins, but smooth in this power of the distance from there.
    const double power = std::min(exponent, 1.0) / 2.0;
    const Interval range{std::pow(nearest, power), std::pow(nearest + widthOf(part), power)};
    for (const Node& node : gaussNodes<30>()) {
        const double at = range.low + node.at * widthOf(range);
        const double distance = std::pow(at, 1.0 / power);
        add(thinnest + (thinsAtEntry ? distance : -distance),
            node.weight * widthOf(range) * distance / (power * at), std::sin(distance));
    }
}

Block Period::gainOf(const Phase& phase, Interval element) const {
    Block gain(terms * terms * directions_.size() * directions_.size());
    for (const Edge& edge : phase.edges) {
        integrate(edge, element, element, element, gain);
    }
    return gain;
}

void Period::addEchoes(const Edge& edge, std::span<const Interval> angles, std::size_t index,
                       Element& element) const {
    const Interval own = angles[index];
    for (const bool lastPeriod : {true, false}) {
        const double shift = edge.pitch - (lastPeriod ? angle_ : 0.0);
        auto source = std::ranges::upper_bound(angles, own.low - shift, {}, &Interval::high);
        for (; source != angles.end() && source->low + shift < own.high; ++source) {
            const Interval shifted{source->low + shift, source->high + shift};
            const Interval part{std::max(own.low, shifted.low), std::min(own.high, shifted.high)};
            const auto from = static_cast<std::size_t>(source - angles.begin());
            if (widthOf(part) <= sameAngle * angle_) {
                continue;
            }
            Block gain(element.gain.size());
            integrate(edge, part, own, shifted, gain);
            if (from == index && !lastPeriod) { // the pitch is shorter than the element
                std::ranges::transform(element.gain, gain, element.gain.begin(), std::minus());
            } else {
                element.echoes.push_back({from, lastPeriod, std::move(gain)});
            }
        }
    }
}

Mesh Period::mesh(std::span<const std::size_t> divisions) const {
    Mesh mesh{.directions = directions_};
    std::vector<Interval> angles;
    std::vector<const Phase*> phases;
    for (std::size_t i = 0; i < divisions.size(); ++i) {
        const Interval spindle = phases_[i].spindle;
        const double width = widthOf(spindle) / static_cast<double>(divisions[i]);
        for (std::size_t element = 0; element < divisions[i]; ++element) {
            const double low = spindle.low + width * static_cast<double>(element);
            angles.push_back({low, low + width});
            phases.push_back(&phases_[i]);
        }
        const double next = i + 1 < divisions.size() ? phases_[i + 1].spindle.low : angle_;
        Stretch& stretch = mesh.stretches.emplace_back(Stretch{.elements = divisions[i]});
        stretch.compliance.resize(terms * terms * directions_.size() * directions_.size());
        for (const Mode& mode : cutter_.modes) {
            addMode(mode, directions_, width / spin_, (next - spindle.high) / spin_, stretch);
        }
    }
    for (std::size_t i = 0; i < angles.size(); ++i) {
        Element element{.start = angles[i].low / spin_,
                        .duration = widthOf(angles[i]) / spin_,
                        .gain = gainOf(*phases[i], angles[i])};
        if (cutter_.even) {
            element.echoes.push_back({i, true, element.gain});
        } else {
            for (const Edge& edge : phases[i]->edges) {
                addEchoes(edge, angles, i, element);
            }
        }
        mesh.elements.push_back(std::move(element));
    }
    return mesh;
}

} // namespace chatter::floquet
