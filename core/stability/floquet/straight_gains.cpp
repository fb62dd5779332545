#include "core/stability/floquet/gains.h"

#include <algorithm>
#include <cmath>

namespace chatter::floquet {

StraightGains::StraightGains(const Cutter& cutter, double speedRpm)
    : cutter_(cutter), chipGain_(cutter.chipGain(speedRpm)), directions_(cutter.directions()) {}

/// Adds the edge's directional factors over `part` of `element`, times the polynomials of `element` (rows)
/// and of `source` (columns). All three are angles of the spindle.
void StraightGains::integrate(const Edge& edge, Interval part, Interval element, Interval source,
                              Block& sum) const {
    const double exponent = cutter_.law.exponent;
    const std::size_t side = terms * directions_.size();
    const auto add = [&](double spindle, double weight, double fromThinnest) {
        const double angle = spindle + edge.angle - cutter_.feedAngle;
        const double sine = std::sin(angle);
        const double cosine = std::cos(angle);
        const double gain =
            exponent == 1.0 ? 1.0 : chipGain_ * std::pow(std::sin(fromThinnest), exponent - 1.0);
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
            add(spindle, node.weight * widthOf(part), spindle + edge.angle);
        }
        return;
    }
    // The gain is singular where the chip begins, but smooth in this power of the distance from there.
    const double power = std::min(exponent, 1.0) / 2.0;
    const Interval range{std::pow(nearest, power), std::pow(nearest + widthOf(part), power)};
    for (const Node& node : fineNodes()) {
        const double at = range.low + node.at * widthOf(range);
        const double distance = std::pow(at, 1.0 / power);
        add(thinnest + (thinsAtEntry ? distance : -distance),
            node.weight * widthOf(range) * distance / (power * at), distance);
    }
}

Block StraightGains::gainOf(const Phase& phase, Interval element) const {
    Block gain(terms * terms * directions_.size() * directions_.size());
    for (const Edge& edge : phase.edges) {
        integrate(edge, element, element, element, gain);
    }
    return gain;
}

void StraightGains::addEchoes(const Edge& edge, std::size_t index, Mesh& mesh) const {
    Element& element = mesh.elements[index];
    const Interval own = element.angles;
    for (const bool lastPeriod : {true, false}) {
        const double shift = edge.pitch - (lastPeriod ? mesh.angle : 0.0);
        auto source = std::ranges::upper_bound(mesh.elements, own.low - shift, {},
                                               [](const Element& each) { return each.angles.high; });
        for (; source != mesh.elements.end() && source->angles.low + shift < own.high; ++source) {
            const Interval shifted{source->angles.low + shift, source->angles.high + shift};
            const Interval part{std::max(own.low, shifted.low), std::min(own.high, shifted.high)};
            const auto from = static_cast<std::size_t>(source - mesh.elements.begin());
            if (widthOf(part) <= sameAngle * mesh.angle) {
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

void StraightGains::load(std::span<const Phase> phases, Mesh& mesh) const {
    auto phase = phases.begin();
    for (std::size_t i = 0; i < mesh.elements.size(); ++i) {
        const Interval own = mesh.elements[i].angles;
        while (phase->spindle.high < (own.low + own.high) / 2.0) {
            ++phase;
        }
        mesh.elements[i].gain = gainOf(*phase, own);
        for (const Edge& edge : std::span(phase->edges).first(mesh.even ? 0 : phase->edges.size())) {
            addEchoes(edge, i, mesh);
        }
    }
}

} // namespace chatter::floquet
