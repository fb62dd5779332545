#include "core/stability/floquet/mesh.h"

#include "core/stability/complex_math.h"

#include <algorithm>
#include <cmath>

namespace chatter::floquet {
namespace {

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

/// All modes of a direction ring together, so their sum at the nodes is convolved once.
void addRinging(std::span<const double> atNodes, std::size_t offset, std::size_t side, Block& block) {
    Square sum{};
    for (std::size_t node = 0; node < atNodes.size(); ++node) {
        const Square& overlap = overlaps()[node];
        for (std::size_t i = 0; i < sum.size(); ++i) {
            sum[i] += atNodes[node] * overlap[i];
        }
    }
    for (std::size_t i = 0; i < sum.size(); ++i) {
        block[(offset + i / terms) * side + offset + i % terms] = sum[i];
    }
}

/// Adds to `motion` and `velocity` what an impulse leaves of each at the nodes.
ModeStep stepOf(const Mode& mode, double duration, double pause, std::span<double> motion,
                std::span<double> velocity) {
    const double zeta = mode.dampingRatio;
    const Complex root = naturalFrequency(mode) * Complex(-zeta, std::sqrt(1.0 - zeta * zeta));
    const double impulse = duration / (modalMass(mode) * root.imag());
    ModeStep step{.root = root,
                  .decay = std::exp(root * duration),
                  .coast = pause > 0.0 ? std::exp(root * pause) : 1.0};
    const std::span<const Node> nodes = elementNodes();
    Complex free;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        // The nodes come in pairs about the middle.
        free = i % 2 == 0 ? std::exp(root * duration * nodes[i].at) : step.decay * inverse(free);
        const Complex ringing = nodes[i].weight * free;
        for (std::size_t k = 0; k < terms; ++k) {
            step.fromReal[k] += ringing.imag() * nodes[i].basis[k];
            step.fromImag[k] += ringing.real() * nodes[i].basis[k];
        }
        motion[i] += impulse * ringing.imag();
        velocity[i] += impulse * (root * ringing).imag();
    }
    for (std::size_t l = 0; l < terms; ++l) {
        const double mirrored = l % 2 == 0 ? impulse : -impulse; // P_l(1 − u) = ±P_l(u)
        step.fromForce[l] = mirrored * Complex(step.fromImag[l], step.fromReal[l]);
    }
    return step;
}

/// Of `span`, which the next one follows at `next`.
Stretch stretchOf(const Cutter& cutter, const Mesh& mesh, const SpindleClock& clock, const Span& span,
                  double next) {
    constexpr std::size_t mostNodes = 10;
    const double start = clock.timeAt(span.low);
    const double end = clock.timeAt(span.high);
    const double pause = next > span.high ? clock.timeAt(next) - end : 0.0;
    Stretch stretch{.elements = span.elements,
                    .start = start,
                    .duration = (end - start) / static_cast<double>(span.elements)};
    stretch.modes.reserve(cutter.modes.size());
    stretch.compliance.resize(mesh.side() * mesh.side());
    stretch.mobility.resize(mesh.damped ? stretch.compliance.size() : 0);
    for (std::size_t offset = 0; offset < mesh.side(); offset += terms) {
        std::array<double, mostNodes> motion{};
        std::array<double, mostNodes> velocity{};
        for (const Mode& mode : cutter.modes) {
            if (mode.direction == mesh.directions[offset / terms]) {
                stretch.modes.emplace_back(stepOf(mode, stretch.duration, pause, motion, velocity)).offset =
                    offset;
            }
        }
        addRinging(motion, offset, mesh.side(), stretch.compliance);
        if (mesh.damped) {
            for (double& value : velocity) {
                value *= (end - start) / (span.high - span.low);
            }
            addRinging(velocity, offset, mesh.side(), stretch.mobility);
        }
    }
    return stretch;
}

} // namespace

SpindleClock::SpindleClock(double speedRpm, double periodAngle, const SpeedVariation& variation)
    : spin_(angularSpeed(speedRpm)), variation_(variation) {
    constexpr double mostMoved = 0.015;
    const double perSwing = variation.period * spin_ / periodAngle;
    for (double swings = std::max(1.0, std::floor(1.0 / perSwing)); variation.active(); ++swings) {
        repeats_ = std::round(swings * perSwing);
        if (const double moved = repeats_ / (swings * perSwing); std::abs(moved - 1.0) <= mostMoved) {
            variation_.period *= moved;
            break;
        }
    }
}

double SpindleClock::timeAt(double angle) const {
    constexpr int newtonSteps = 6;
    const double steady = angle / spin_;
    const double omega = twoPi / variation_.period;
    double time = steady;
    for (int step = 0; varies() && step < newtonSteps; ++step) {
        time -= (time - steady + variation_.amplitude * (1.0 - std::cos(omega * time)) / omega) /
                variation_.factorAt(time);
    }
    return time;
}

Mesh timedMesh(const Cutter& cutter, const SpindleClock& clock, double periodAngle,
               std::span<const Span> spans) {
    Mesh mesh{.angle = periodAngle,
              .directions = cutter.directions(),
              .even = cutter.even,
              .damped = cutter.law.damping > 0.0,
              .repeats = static_cast<std::size_t>(clock.repeats())};
    for (const Span& span : spans) {
        const double width = (span.high - span.low) / static_cast<double>(span.elements);
        for (std::size_t element = 0; element < span.elements; ++element) {
            const double low = span.low + width * static_cast<double>(element);
            mesh.elements.push_back({.angles = {low, low + width}});
        }
    }
    if (!clock.varies()) {
        for (std::size_t i = 0; i < spans.size(); ++i) {
            mesh.stretches.push_back(stretchOf(cutter, mesh, clock, spans[i],
                                               i + 1 < spans.size() ? spans[i + 1].low : periodAngle));
        }
        return mesh;
    }
    // Within an element the speed hardly changes.
    for (std::size_t repeat = 0; repeat < mesh.repeats; ++repeat) {
        const double turned = periodAngle * static_cast<double>(repeat);
        for (std::size_t i = 0; i < mesh.elements.size(); ++i) {
            const Interval own = mesh.elements[i].angles;
            const double next = i + 1 < mesh.elements.size() ? mesh.elements[i + 1].angles.low : periodAngle;
            mesh.stretches.push_back(
                stretchOf(cutter, mesh, clock, {turned + own.low, turned + own.high, 1}, turned + next));
        }
    }
    return mesh;
}

} // namespace chatter::floquet
