// Grits as the teeth of a cutter that is flexible in y alone. A wheel has thousands, so only those in the
// contact arc are visited, and all read one record of the wheel's motion.
#include "core/base/random.h"
#include "core/simulate/axis.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chatter {
namespace {

/// Of creep-feed grinding. It sets the steady force of a setup that states no feed, and not its stability.
constexpr double typicalFeed = 1000.0 * millimetre / secondsPerMinute;

/// The displacement at past angles of the spindle.
class Track {
public:
    Track(double reach, double angleStep) : reach_(reach) {
        for (auto stepsAgo = static_cast<std::size_t>(reach / angleStep) + 4; stepsAgo > 0; --stepsAgo) {
            add(-static_cast<double>(stepsAgo) * angleStep, 0.0);
        }
    }

    void add(double angle, double height) {
        constexpr std::size_t fewestToDrop = 1024;
        if (const std::size_t half = angles_.size() / 2;
            half > fewestToDrop && angles_[half + 2] < angle - reach_) {
            angles_.erase(angles_.begin(), angles_.begin() + static_cast<std::ptrdiff_t>(half));
            heights_.erase(heights_.begin(), heights_.begin() + static_cast<std::ptrdiff_t>(half));
        }
        angles_.push_back(angle);
        heights_.push_back(height);
    }

    /// On a cubic through the four nearest points.
    [[nodiscard]] double at(double angle) const {
        // The steps change slowly, so the latest tells where to look.
        const double stepsAgo = (angles_.back() - angle) / (angles_.back() - angles_.end()[-2]);
        auto after =
            angles_.end() - 1 -
            static_cast<std::ptrdiff_t>(std::clamp(stepsAgo, 1.0, static_cast<double>(angles_.size() - 3)));
        if (after[-1] > angle || (*after <= angle && after + 2 < angles_.end())) {
            after = std::upper_bound(angles_.begin() + 2, angles_.end() - 2, angle);
        }
        const auto next = static_cast<std::size_t>(after - angles_.begin());
        const double t = (angle - after[-1]) / (*after - after[-1]);
        const double outer = (t + 1.0) * heights_[next + 1] - (t - 2.0) * heights_[next - 2];
        const double inner = (t - 1.0) * heights_[next - 1] - t * heights_[next];
        return t * (t - 1.0) * outer / 6.0 + (t + 1.0) * (t - 2.0) * inner / 2.0;
    }

private:
    double reach_;
    std::vector<double> angles_;
    std::vector<double> heights_;
};

/// A wheel known only by the scatter of its pitches is drawn from the seed.
std::vector<double> drawPitches(const Cutter& cutter, std::uint64_t seed) {
    std::vector<double> pitches = cutter.pitches;
    if (cutter.pitchScatter) {
        Random random(seed);
        for (double& pitch : pitches) {
            pitch *= std::abs(1.0 + *cutter.pitchScatter * random.noise());
        }
        const double sum = std::accumulate(pitches.begin(), pitches.end(), 0.0);
        for (double& pitch : pitches) {
            pitch *= twoPi / sum;
        }
    }
    return pitches;
}

class GritModel final : public CutModel {
public:
    GritModel(Cutter cutter, const CutPlan& plan, double timeStep)
        : cutter_(std::move(cutter)),
          pitches_(drawPitches(cutter_, plan.seed)),
          feedPerRadian_((cutter_.feedAt(plan.speedRpm) > 0.0 ? cutter_.feedAt(plan.speedRpm) : typicalFeed) /
                         angularSpeed(plan.speedRpm)),
          meanFeed_(feedPerRadian_ * twoPi / static_cast<double>(pitches_.size())),
          gain_(cutter_.chipGain(plan.speedRpm)),
          y_(cutter_.modes, Direction::Y, timeStep),
          track_(std::ranges::max(pitches_), angularSpeed(plan.speedRpm) * timeStep) {
        std::exclusive_scan(pitches_.begin(), pitches_.end(), std::back_inserter(positions_), 0.0);
        for (const double position : positions_) {
            bearings_.push_back(std::polar(1.0, position));
        }
        const double arc = cutter_.arc.high - cutter_.arc.low;
        const double cutting = std::max(1.0, arc * static_cast<double>(pitches_.size()) / twoPi);
        const double force =
            cutter_.law.kt * plan.depth * cutting * cutter_.law.effective(meanFeed_ * std::sin(arc));
        sensors_ = cutSensors({"Fx", "Fy"}, {"y"}, cutter_.modes, force, 0.0);
    }

    [[nodiscard]] std::vector<Sensor> sensors() const override { return sensors_; }

    Frame step(const Motion& motion) override {
        const double y = y_.position();
        track_.add(motion.angle, y);
        const double half = motion.angleStep / 2.0;
        double first = cutter_.arc.low - half - motion.angle;
        first -= twoPi * std::floor(first / twoPi);
        auto index =
            static_cast<std::size_t>(std::ranges::lower_bound(positions_, first) - positions_.begin());

        const std::complex<double> spindle = std::polar(1.0, motion.angle);
        const double evenSurface = track_.at(motion.angle - pitches_.front());
        double fx = 0.0;
        double fy = 0.0;
        for (; motion.depth > 0.0; ++index) {
            const std::size_t grit = index < pitches_.size() ? index : index - pitches_.size();
            const double turn = index >= pitches_.size() ? twoPi : 0.0;
            const double angle = cutter_.arc.low - half + positions_[grit] + turn - first;
            const Interval swept{std::max(angle - half, cutter_.arc.low),
                                 std::min(angle + half, cutter_.arc.high)};
            if (swept.low >= cutter_.arc.high || index >= 2 * pitches_.size()) {
                break;
            }
            const bool inside = swept.low > cutter_.arc.low && swept.high < cutter_.arc.high;
            const std::complex<double> bearing =
                inside ? spindle * bearings_[grit] : std::polar(1.0, (swept.low + swept.high) / 2.0);
            const double sine = bearing.imag();
            const double cosine = bearing.real();
            const double surface = cutter_.even ? evenSurface : track_.at(motion.angle - pitches_[grit]);
            const double moved = (y - surface) * cosine;
            const double steady = feedPerRadian_ * pitches_[grit] * motion.chipFactor * sine;
            const double chip =
                motion.linear
                    ? moved * meanGain(swept, sine)
                    : cutter_.law.effective(std::clamp(steady + moved, 0.0, thickestChipInFeeds * meanFeed_));
            const double area =
                motion.scatter * motion.depth * chip * (swept.high - swept.low) / motion.angleStep;
            const auto [alongX, alongY] = cutter_.law.inPlane(sine, cosine);
            fx -= area * alongX;
            fy -= area * alongY;
        }
        return {fx, fy, y_.step(fy + motion.kick), y};
    }

private:
    /// The slope of the force is infinite where the chip begins, so it is integrated over the step.
    [[nodiscard]] double meanGain(Interval swept, double sine) const {
        const double q = cutter_.law.exponent;
        if (q == 1.0 || swept.high <= swept.low) {
            return 1.0;
        }
        const double from = std::max(0.0, std::min(swept.low, pi - swept.high));
        const double width = swept.high - swept.low;
        constexpr double smoothAfterSteps = 10.0;
        if (from > smoothAfterSteps * width) {
            return gain_ * std::pow(sine, q - 1.0);
        }
        return gain_ * std::pow(sine / (from + width / 2.0), q - 1.0) *
               (std::pow(from + width, q) - std::pow(from, q)) / (q * width);
    }

    Cutter cutter_;
    std::vector<double> pitches_;
    std::vector<double> positions_;              ///< ahead of the first grit
    std::vector<std::complex<double>> bearings_; ///< their cosines and sines
    double feedPerRadian_;
    double meanFeed_;
    double gain_;
    Axis y_;
    Track track_;
    std::vector<Sensor> sensors_;
};

double finestAngleOfGrits(const Setup& setup, double /*width*/) {
    const Engagement wheel = engagementOf(setup);
    return std::min(wheel.arc.high - wheel.arc.low, twoPi / wheel.edges);
}

} // namespace

Simulator gritsSimulator() {
    return {
        .finestAngle = finestAngleOfGrits,
        .create = [](const Setup& setup, const CutPlan& plan, double timeStep) -> std::unique_ptr<CutModel> {
            return std::make_unique<GritModel>(cutterOf(setup), plan, timeStep);
        }};
}

} // namespace chatter
