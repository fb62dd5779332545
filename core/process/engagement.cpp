#include "core/process/engagement.h"

#include "core/process/process_kind.h"

#include <algorithm>
#include <numeric>

namespace chatter {
namespace {

/// Listed pitches are rounded, and may miss a whole turn by a little.
std::vector<double> inOneTurn(std::vector<double> pitches) {
    constexpr double rounding = 1e-9;
    if (const double sum = std::accumulate(pitches.begin(), pitches.end(), 0.0);
        std::abs(sum - twoPi) > rounding) {
        for (double& pitch : pitches) {
            pitch *= twoPi / sum;
        }
    }
    return pitches;
}

} // namespace

double EdgeShape::lengthTo(double depth) const {
    const double inCorner = std::min(depth, cornerHeight());
    return (inCorner > 0.0 ? cornerRadius * std::acos(1.0 - inCorner / cornerRadius) : 0.0) +
           (depth - inCorner) / std::sin(edgeAngle);
}

double EdgeShape::depthOfLength(double length) const {
    const double inCorner = std::min(length, cornerRadius * edgeAngle);
    return (inCorner > 0.0 ? 2.0 * cornerRadius * std::pow(std::sin(inCorner / cornerRadius / 2.0), 2)
                           : 0.0) +
           (length - inCorner) * std::sin(edgeAngle);
}

double Engagement::gainPowerOfSpeed() const {
    // A wheel's force and its dulling each fall with the speed, and an edge's gain goes with its chip.
    if (contact == ContactKind::Dulling) {
        return -2.0;
    }
    return feedPerEdge > 0.0 ? 0.0 : 1.0 - law.exponent;
}

double Engagement::specificEnergy(double speedRpm) const {
    if (law.exponent == 1.0) {
        return law.kt;
    }
    // The mean of force over chip area along the arc, weighted by the chip. Midpoints: good to 0.01 %.
    constexpr int steps = 200;
    const Interval angles = contact == ContactKind::Continuous ? Interval{pi / 2.0, pi / 2.0} : arc;
    const double thickest = chipAt(speedRpm);
    double force = 0.0;
    double chips = 0.0;
    for (int step = 0; step < steps; ++step) {
        const double chip = thickest * std::sin(std::lerp(angles.low, angles.high, (step + 0.5) / steps));
        force += law.effective(chip);
        chips += chip;
    }
    return law.kt * force / chips;
}

Engagement engagementOf(const Setup& setup) {
    return setup.process.kind().engagement(setup.process);
}

Interval cuttingArc(double depthOverRadius, CutDirection direction) {
    const double arc = std::acos(1.0 - depthOverRadius);
    return direction == CutDirection::Up ? Interval{0.0, arc} : Interval{pi - arc, pi};
}

Cutter cutterOf(const Setup& setup) {
    Cutter cutter{engagementOf(setup), setup.modes, setup.responses};
    for (Mode& mode : cutter.modes) {
        mode.direction = cutter.flexibleIn.value_or(mode.direction);
    }
    for (MeasuredResponse& response : cutter.responses) {
        response.direction = cutter.flexibleIn.value_or(response.direction);
    }

    const ProcessKind& kind = setup.process.kind();
    Spacing spacing = kind.spacing != nullptr ? kind.spacing(setup.process) : Spacing();
    if (spacing.pitches.empty()) {
        spacing.pitches.assign(static_cast<std::size_t>(cutter.edges), twoPi / cutter.edges);
    }
    cutter.pitches = inOneTurn(std::move(spacing.pitches));
    cutter.positions.resize(cutter.pitches.size());
    std::partial_sum(cutter.pitches.begin(), cutter.pitches.end() - 1, cutter.positions.begin() + 1);
    cutter.pitchScatter = spacing.scatter > 0.0 ? spacing.scatter : std::nullopt;
    cutter.even = !cutter.pitchScatter &&
                  std::ranges::adjacent_find(cutter.pitches, std::not_equal_to()) == cutter.pitches.end();
    if (std::ranges::any_of(spacing.helices, [](double helix) { return helix != 0.0; })) {
        for (std::size_t edge = 0; edge < cutter.pitches.size(); ++edge) {
            const double helix = spacing.helices[edge % spacing.helices.size()];
            cutter.twists.push_back(2.0 * std::tan(helix) / cutter.diameter.value());
        }
    }
    cutter.even = cutter.even && cutter.equalHelices();
    cutter.variation = setup.variation;
    return cutter;
}

bool Cutter::equalHelices() const {
    return std::ranges::adjacent_find(twists, std::not_equal_to()) == twists.end();
}

double Cutter::meetingHeight() const {
    double height = INFINITY;
    for (std::size_t edge = 0; edge < twists.size(); ++edge) {
        if (pitchSlope(edge) < 0.0) {
            height = std::min(height, pitches[edge] / -pitchSlope(edge));
        }
    }
    return height;
}

std::vector<Direction> Cutter::directions() const {
    std::vector<Direction> found;
    for (const Direction axis : allDirections) {
        const bool flexible = std::ranges::count(modes, axis, &Mode::direction) > 0 ||
                              std::ranges::count(responses, axis, &MeasuredResponse::direction) > 0;
        if (flexible && (axis != Direction::Z || shape.tilted())) {
            found.push_back(axis);
        }
    }
    return found;
}

bool assumesStraightTeeth(const Setup& setup) {
    const ProcessKind& kind = setup.process.kind();
    return engagementOf(setup).contact == ContactKind::Teeth &&
           (kind.spacing == nullptr || kind.spacing(setup.process).helices.empty());
}

} // namespace chatter
