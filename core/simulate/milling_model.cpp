// Milling on circular paths: each slice of a tooth meets the surface left by that of the tooth ahead.
#include "core/base/error.h"
#include "core/base/units.h"
#include "core/process/edge_slices.h"
#include "core/simulate/axis.h"
#include "core/simulate/surface.h"
#include "core/wording/stability.h"

#include <Eigen/LU>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// The surface is followed this many steps beyond the arc, as far as weights and interpolation reach.
constexpr double marginSteps = 4.0;

/// The part of a step that lies past an edge `steps` behind its centre. The step is weighted as a
/// triangle two steps wide, so that the jump in force folds next to nothing into the signal.
double partPast(double steps) {
    const double t = std::clamp(steps, -1.0, 1.0);
    return 0.5 + t - 0.5 * t * std::abs(t);
}

/// So thin that a slice's lag is small beside the arc, and its delay the same all over.
std::vector<Slice> simulatedSlices(const Cutter& cutter, const CutPlan& plan) {
    constexpr int cornerSlices = 12;
    constexpr double slicesInArc = 8.0;
    constexpr double mostDelayPhase = 0.5;
    const double highest = naturalFrequency(std::ranges::max(cutter.modes, {}, &Mode::frequencyHz));
    double thickest = INFINITY;
    for (std::size_t tooth = 0; tooth < cutter.twists.size(); ++tooth) {
        thickest = std::min(
            {thickest, (cutter.arc.high - cutter.arc.low) / (slicesInArc * std::abs(cutter.twist(tooth))),
             mostDelayPhase * angularSpeed(plan.speedRpm) / (highest * std::abs(cutter.pitchSlope(tooth)))});
    }
    return thinSlicesOf(cutter, {0.0, plan.depth}, thickest, cornerSlices);
}

/// A slice of one tooth.
struct Bit {
    double position = 0.0; ///< angle ahead of the first tooth's tip, within a turn
    double sine = 0.0;     ///< of that angle
    double cosine = 0.0;
    double feed = 0.0;   ///< since the tooth ahead passed
    double runout = 0.0; ///< how far it stands out
    double blur = 0.0;   ///< half the square of its own lag, over which it enters and leaves
    Surface ahead;       ///< what the tooth ahead has left
};

/// The same slice of all teeth.
struct Ring {
    Slice slice;
    double share = 0.0; ///< its chip's width over the depth
    double arcCentre = 0.0;
    double halfArc = 0.0;
    std::vector<Bit> bits;
};

Ring ringOf(const Cutter& cutter, const CutPlan& plan, const Slice& slice, double angleStep) {
    const Interval arc = slice.arc();
    const double height = slice.height();
    const auto runoutOf = [&](std::size_t tooth) {
        return plan.withRunout ? cutter.runoutAt(tooth, height) : 0.0;
    };
    Ring ring{slice, slice.width / plan.depth, (arc.low + arc.high) / 2.0, (arc.high - arc.low) / 2.0};
    for (std::size_t tooth = 0; tooth < cutter.pitches.size(); ++tooth) {
        const double position = cutter.positions[tooth] - cutter.twist(tooth) * height;
        const double pitch = cutter.pitchAt(tooth, height);
        ring.bits.push_back({.position = position - twoPi * std::floor(position / twoPi),
                             .sine = std::sin(position),
                             .cosine = std::cos(position),
                             .feed = cutter.chipAt(plan.speedRpm) * cutter.edges * pitch / twoPi,
                             .runout = runoutOf(tooth),
                             .blur = std::pow(cutter.twist(tooth) * slice.thickness(), 2) / 2.0,
                             .ahead = Surface(pitch, angleStep, slice.edgeSine * runoutOf(tooth + 1))});
    }
    return ring;
}

/// The cut works in the feed's frame, and the modes and the sensors in the machine's.
class MillingModel final : public CutModel {
public:
    MillingModel(const Cutter& cutter, const CutPlan& plan, double timeStep)
        : law_(cutter.law),
          thickestChip_(thickestChipInFeeds * cutter.chipAt(plan.speedRpm)),
          timeStep_(timeStep),
          x_(cutter.modes, Direction::X, timeStep),
          y_(cutter.modes, Direction::Y, timeStep),
          z_(cutter.modes, Direction::Z, timeStep) {
        const double sine = std::sin(cutter.feedAngle);
        const double cosine = std::cos(cutter.feedAngle);
        toMachine_ << cosine, -sine, 0.0, sine, cosine, 0.0, 0.0, 0.0, 1.0;
        const double steadyChip =
            cutter.chipAt(plan.speedRpm) * std::sin(std::min(cutter.arc.high - cutter.arc.low, pi / 2.0));
        sensors_ =
            cutSensors({"Fx", "Fy", "Fz"}, {"x", "y"}, cutter.modes, law_.kt * plan.depth * steadyChip, 0.0);
        for (const Slice& slice : simulatedSlices(cutter, plan)) {
            rings_.push_back(ringOf(cutter, plan, slice, angularSpeed(plan.speedRpm) * timeStep));
        }
    }

    [[nodiscard]] std::vector<Sensor> sensors() const override { return sensors_; }

    Frame step(const Motion& motion) override {
        const Eigen::Vector3d place(x_.position(), y_.position(), z_.position());
        const double angle = motion.angle - twoPi * std::floor(motion.angle / twoPi);
        Instant now{motion, angle, std::sin(angle), std::cos(angle), toMachine_.transpose() * place};
        for (Ring& ring : rings_) {
            Surface* behind = &ring.bits.back().ahead;
            for (Bit& bit : ring.bits) {
                behind->leave(motion.angle, cut(ring, bit, now));
                behind = &bit.ahead;
            }
        }
        Eigen::Vector3d force = toMachine_ * now.force;
        if (law_.damping > 0.0) {
            // The damping is that of the velocity which the force itself brings about.
            const Eigen::Matrix3d damping = toMachine_ * now.damping * toMachine_.transpose();
            const Eigen::Vector3d free(x_.freeVelocity(), y_.freeVelocity(), z_.freeVelocity());
            const Eigen::Vector3d perForce(x_.velocityPerForce(), y_.velocityPerForce(),
                                           z_.velocityPerForce());
            force = (Eigen::Matrix3d::Identity() + damping * perForce.asDiagonal()).inverse() *
                    (force - damping * free).eval();
        }
        z_.step(force.z() + motion.kick);
        // The axial channel is positive where the cut pulls the tool towards its tip.
        return {force.x(),
                force.y(),
                -force.z(),
                x_.step(force.x() + motion.kick),
                y_.step(force.y() + motion.kick),
                place.x(),
                place.y()};
    }

private:
    struct Instant {
        const Motion& motion;
        double angle = 0.0; ///< of the spindle, within a turn
        double sine = 0.0;
        double cosine = 0.0;
        Eigen::Vector3d place;
        Eigen::Vector3d force = Eigen::Vector3d::Zero();
        Eigen::Matrix3d damping = Eigen::Matrix3d::Zero();
    };

    /// Adds its force, and returns the surface that it leaves.
    double cut(const Ring& ring, Bit& bit, Instant& now) const {
        const Motion& motion = now.motion;
        const Slice& slice = ring.slice;
        const double sine = now.sine * bit.cosine + now.cosine * bit.sine;
        const double cosine = now.cosine * bit.cosine - now.sine * bit.sine;
        const double tip = slice.edgeSine * (now.place.x() * sine + now.place.y() * cosine + bit.runout) -
                           slice.edgeCosine * now.place.z();
        bit.ahead.follow(motion.angle);

        const double off = now.angle + bit.position - ring.arcCentre;
        const double away = std::min({std::abs(off), std::abs(off - twoPi), std::abs(off - 2.0 * twoPi)});
        const double outside = away - ring.halfArc - marginSteps * motion.angleStep;
        if (motion.depth <= 0.0 || (outside >= 0.0 && outside * outside >= bit.blur)) {
            return tip;
        }
        double chip = tip - bit.ahead.height();
        if (!motion.linear) {
            // The magnitude keeps a gap from piling up in the margin, where the feed points away.
            const double reach =
                slice.edgeSine * bit.feed * motion.chipFactor / motion.swing * std::abs(sine) + chip;
            if (reach < 0.0) {
                // A tooth that has left the cut leaves the old surface standing.
                return tip - reach;
            }
            chip = std::min(reach, thickestChip_);
        }
        const double ramp =
            bit.blur > 0.0 ? std::sqrt(motion.angleStep * motion.angleStep + bit.blur) : motion.angleStep;
        const double part = partPast((ring.halfArc - away) / ramp) - partPast((-ring.halfArc - away) / ramp);
        const EdgeAxes axes = slice.axesAt(sine, cosine);
        const double width = motion.depth * ring.share * part;
        now.force -= motion.scatter * motion.depth * ring.share * chip * part *
                     Eigen::Vector3d(law_.cutting(axes).data());
        if (!motion.linear) {
            now.force -= width * Eigen::Vector3d(law_.rubbing(axes).data());
        }
        if (law_.damping > 0.0) {
            const Eigen::Vector3d normal(axes.normal.data());
            now.damping += law_.damping * width * timeStep_ / (motion.angleStep * slice.radius) * normal *
                           normal.transpose();
        }
        return tip;
    }

    ForceLaw law_;
    double thickestChip_;
    double timeStep_;
    Axis x_;
    Axis y_;
    Axis z_;
    Eigen::Matrix3d toMachine_;
    std::vector<Ring> rings_;
    std::vector<Sensor> sensors_;
};

double finestAngleOfTeeth(const Setup& setup, double depth) {
    const Cutter cutter = cutterOf(setup);
    if (depth >= cutter.meetingHeight()) {
        throw UsageError(say::edgesMeet({depth}, {cutter.meetingHeight()}));
    }
    double finest = cutter.arc.high - cutter.arc.low;
    for (std::size_t tooth = 0; tooth < cutter.pitches.size(); ++tooth) {
        finest = std::min({finest, cutter.pitches[tooth] / 2.0, cutter.pitchAt(tooth, depth) / 2.0});
    }
    return finest;
}

} // namespace

Simulator teethSimulator() {
    return {
        .finestAngle = finestAngleOfTeeth,
        .create = [](const Setup& setup, const CutPlan& plan, double timeStep) -> std::unique_ptr<CutModel> {
            return std::make_unique<MillingModel>(cutterOf(setup), plan, timeStep);
        },
        .slices = [](const Setup& setup,
                     const CutPlan& plan) { return simulatedSlices(cutterOf(setup), plan).size(); }};
}

} // namespace chatter
