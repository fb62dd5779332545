// Milling with straight teeth on circular paths: each meets the surface left by the tooth ahead.
#include "core/base/units.h"
#include "core/simulate/axis.h"
#include "core/simulate/surface.h"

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

struct Tooth {
    double position = 0.0; ///< angle ahead of the first tooth
    double sine = 0.0;     ///< of that angle
    double cosine = 0.0;
    double feed = 0.0;   ///< since the tooth ahead passed
    double runout = 0.0; ///< how far it stands out
};

class MillingModel final : public CutModel {
public:
    MillingModel(const Cutter& cutter, const CutPlan& plan, double timeStep)
        : law_(cutter.law),
          thickestChip_(thickestChipInFeeds * cutter.chipAt(plan.speedRpm)),
          x_(cutter.modes, Direction::X, timeStep),
          y_(cutter.modes, Direction::Y, timeStep) {
        const Interval arc = cutter.arc;
        const double runout = plan.withRunout ? cutter.runout : 0.0;
        arcCentre_ = (arc.low + arc.high) / 2.0;
        halfArc_ = (arc.high - arc.low) / 2.0;
        const double steadyChip = cutter.chipAt(plan.speedRpm) * std::sin(std::min(2.0 * halfArc_, pi / 2.0));
        sensors_ =
            cutSensors({"Fx", "Fy", "Fz"}, {"x", "y"}, cutter.modes, law_.kt * plan.depth * steadyChip, 0.0);

        double position = 0.0;
        for (const double pitch : cutter.pitches) {
            teeth_.push_back({.position = position,
                              .sine = std::sin(position),
                              .cosine = std::cos(position),
                              .feed = cutter.chipAt(plan.speedRpm) * cutter.edges * pitch / twoPi,
                              .runout = runout * std::cos(position)});
            position += pitch;
            ahead_.emplace_back(pitch, angularSpeed(plan.speedRpm) * timeStep, runout * std::cos(position));
        }
    }

    [[nodiscard]] std::vector<Sensor> sensors() const override { return sensors_; }

    Frame step(const Motion& motion) override {
        const double x = x_.position();
        const double y = y_.position();
        const double angle = motion.angle - twoPi * std::floor(motion.angle / twoPi);
        const double spindleSine = std::sin(angle);
        const double spindleCosine = std::cos(angle);
        const double followed = motion.depth > 0.0 ? halfArc_ + marginSteps * motion.angleStep : 0.0;

        double fx = 0.0;
        double fy = 0.0;
        double fz = 0.0;
        Surface* behind = &ahead_.back();
        for (std::size_t index = 0; index < teeth_.size(); ++index) {
            const Tooth& tooth = teeth_[index];
            Surface& ahead = ahead_[index];
            const double sine = spindleSine * tooth.cosine + spindleCosine * tooth.sine;
            const double cosine = spindleCosine * tooth.cosine - spindleSine * tooth.sine;
            double tip = x * sine + y * cosine + tooth.runout;
            ahead.follow(motion.angle);

            if (const double away = offCentre(angle + tooth.position); away < followed) {
                double chip = tip - ahead.height();
                if (!motion.linear) {
                    // The magnitude keeps a gap from piling up in the margin, where the feed points away.
                    const double reach = tooth.feed * motion.chipFactor * std::abs(sine) + chip;
                    // A tooth that has left the cut leaves the old surface standing.
                    tip -= std::min(reach, 0.0);
                    chip = std::clamp(reach, 0.0, thickestChip_);
                }
                const double area =
                    motion.scatter * motion.depth * chip * partPast((halfArc_ - away) / motion.angleStep);
                const auto [alongX, alongY] = law_.inPlane(sine, cosine);
                fx -= area * alongX;
                fy -= area * alongY;
                fz += area * law_.ka;
            }
            behind->leave(motion.angle, tip);
            behind = &ahead;
        }
        return {fx, fy, fz, x_.step(fx + motion.kick), y_.step(fy + motion.kick), x, y};
    }

private:
    /// How far an angle below two turns is from the middle of the cutting arc.
    [[nodiscard]] double offCentre(double angle) const {
        const double away = angle - arcCentre_;
        return std::min({std::abs(away), std::abs(away - twoPi), std::abs(away - 2.0 * twoPi)});
    }

    ForceLaw law_;
    double thickestChip_;
    double arcCentre_ = 0.0;
    double halfArc_ = 0.0;
    Axis x_;
    Axis y_;
    std::vector<Tooth> teeth_;
    std::vector<Surface> ahead_; ///< for each tooth, what the one ahead of it has left
    std::vector<Sensor> sensors_;
};

double finestAngleOfTeeth(const Setup& setup, double /*depth*/) {
    const Cutter cutter = cutterOf(setup);
    return std::min(cutter.arc.high - cutter.arc.low, std::ranges::min(cutter.pitches) / 2.0);
}

} // namespace

Simulator teethSimulator() {
    return {
        .finestAngle = finestAngleOfTeeth,
        .create = [](const Setup& setup, const CutPlan& plan, double timeStep) -> std::unique_ptr<CutModel> {
            return std::make_unique<MillingModel>(cutterOf(setup), plan, timeStep);
        }};
}

} // namespace chatter
