#include "tests/core/detect/shop/machining.h"

#include "core/simulate/stepping.h"
#include "core/simulate/surface.h"

#include <algorithm>

namespace chatter::test {
namespace {

constexpr double unrestRateHz = 20.0;
constexpr std::size_t stepsPerControl = 32;

/// Means over the periods of a clock, from steps of any length shorter than those.
class Averager {
public:
    Averager(std::size_t channels, double rateHz) : waves(channels, Wave{rateHz, {}}), rateHz_(rateHz) {}

    void add(const Frame& frame, double seconds) {
        const double part = seconds * rateHz_;
        const double taken = std::min(part, 1.0 - filled_);
        for (std::size_t index = 0; index < sums_.size(); ++index) {
            sums_[index] += taken * frame[index];
        }
        filled_ += part;
        if (filled_ >= 1.0) {
            filled_ -= 1.0;
            for (std::size_t index = 0; index < waves.size(); ++index) {
                waves[index].samples.push_back(sums_[index]);
                sums_[index] = filled_ * frame[index];
            }
        }
    }

    std::vector<Wave> waves;

private:
    double rateHz_;
    double filled_ = 0.0;
    Frame sums_{};
};

double meanChip(const Setup& setup) {
    if (const auto* milling =
            &setup.process.kind() == &Milling::kind() ? &setup.process.as<Milling>() : nullptr) {
        const Interval arc = cuttingArc(*milling);
        return milling->feedPerTooth * (std::cos(arc.low) - std::cos(arc.high)) / (arc.high - arc.low);
    }
    return setup.process.as<Turning>().feedPerRev;
}

/// Sums the square of what Machining::unrest measures.
class UnrestGauge {
public:
    UnrestGauge(const Job& job, std::size_t channels, double angleStep)
        : wheel_(job.operation == Operation::Grinding),
          chip_(wheel_ ? 1.0 : meanChip(job.setup)),
          x_(channels - 2),
          // Much run-out makes the teeth unlike, so that only a whole revolution repeats.
          surfaces_(2, Surface(twoPi / (job.muchRunout ? 1 : teethOf(job.setup)), angleStep, 0.0)) {}

    /// Returns the departure along each axis.
    Frame add(const Frame& frame, double angle) {
        count_ += 1.0;
        if (wheel_) {
            sum_ += frame[1];
            squares_ += frame[1] * frame[1];
            return {frame[1]};
        }
        Frame change{};
        for (std::size_t axis = 0; axis < 2; ++axis) {
            surfaces_[axis].follow(angle);
            change[axis] = frame[x_ + axis] - surfaces_[axis].height();
            squares_ += change[axis] * change[axis];
            surfaces_[axis].leave(angle, frame[x_ + axis]);
        }
        return change;
    }

    double take() {
        const double mean = sum_ / count_;
        const double rms = std::sqrt(std::max(0.0, squares_ / count_ - mean * mean));
        count_ = sum_ = squares_ = 0.0;
        return !wheel_ ? rms / chip_ : mean > 0.0 ? rms / mean : 0.0;
    }

private:
    bool wheel_;
    double chip_;
    std::size_t x_;
    std::vector<Surface> surfaces_;
    double count_ = 0.0;
    double sum_ = 0.0;
    double squares_ = 0.0;
};

} // namespace

Machining machine(const Job& job, double rateHz, Draw& draw) {
    const double turnsPerSpindle = job.operation == Operation::Drilling ? 2.0 : 1.0;
    const CutPlan plan{.speedRpm = job.speedRpm * turnsPerSpindle,
                       .depth = job.depth,
                       .rateHz = rateHz,
                       .seed = draw.bits()};
    const std::size_t steps = std::max<std::size_t>(2, stepsPerTick(job.setup, plan, rateHz));
    const double timeStep = 1.0 / (rateHz * static_cast<double>(steps));
    const std::unique_ptr<CutModel> model = makeCutModel(job.setup, plan, timeStep);
    const std::vector<Sensor> sensors = model->sensors();

    Averager averager(sensors.size(), rateHz);
    Averager waviness(2, rateHz);
    UnrestGauge gauge(job, sensors.size(), angularSpeed(plan.speedRpm) * timeStep);
    Machining result{.unrest = {unrestRateHz, {}}};
    const double memory = std::exp(-twoPi * draw.logUniform(1000.0, 5000.0) * timeStep);
    const double fresh = job.scatter * std::sqrt(1.0 - memory * memory);
    const double oval = draw.uniform(0.0, 1.0);
    double scatter = 0.0;
    const Course hardness = wobble(draw.logUniform(0.015, 0.2), draw);
    double slipping = 0.0;
    Motion motion;
    for (double time = 0.0; time < job.seconds;) {
        // A step of the model's clock takes less time where the modes are higher.
        const double unrest = result.unrest.samples.empty() ? 0.0 : result.unrest.samples.back();
        slipping += (unrest / (0.5 + unrest) - slipping) * stepsPerControl * timeStep * unrestRateHz / 2.0;
        const double seconds = timeStep / (job.modeFactor(time) * (1.0 - job.softening * slipping));
        motion.angleStep = angularSpeed(plan.speedRpm) * std::max(job.speedFactor(time), 0.5) * seconds;
        const auto depthAfter = [&](double ahead) {
            const double angle = (motion.angle + ahead * motion.angleStep) / turnsPerSpindle;
            const double then = time + ahead * seconds;
            return job.depth * std::max(0.0, job.engagement(then)) * job.depthFactor(then) *
                   (1.0 + job.hardSpots * hardness(then)) *
                   (1.0 + job.unevenness * (std::sin(angle) + oval * std::sin(2.0 * angle)));
        };
        const double depthStep = (depthAfter(stepsPerControl) - motion.depth) / stepsPerControl;
        for (std::size_t step = 0; step < stepsPerControl; ++step) {
            scatter = memory * scatter + fresh * draw.noise();
            motion.scatter = std::max(0.0, 1.0 + scatter);
            const Frame frame = model->step(motion);
            averager.add(frame, seconds);
            waviness.add(gauge.add(frame, motion.angle), seconds);
            motion.angle += motion.angleStep;
            motion.depth += depthStep;
        }
        motion.depth = motion.depth > 1e-9 * job.depth ? motion.depth : 0.0;
        time += stepsPerControl * seconds;
        if (time >= result.unrest.seconds() + 1.0 / unrestRateHz) {
            result.unrest.samples.push_back(gauge.take());
        }
    }
    for (std::size_t index = 0; index < sensors.size(); ++index) {
        const std::string& unit = sensors[index].channel.unit;
        (unit == "N"   ? result.forces
         : unit == "m" ? result.displacements
                       : result.accelerations)
            .push_back(std::move(averager.waves[index]));
    }
    result.waviness = std::move(waviness.waves);
    return result;
}

} // namespace chatter::test
