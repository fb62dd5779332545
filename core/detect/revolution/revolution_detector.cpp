#include "core/detect/revolution/revolution_detector.h"

#include "core/base/error.h"
#include "core/base/units.h"
#include "core/detect/revolution/perceptron.h"
#include "core/detect/revolution/revolution_judge.h"
#include "core/detect/revolution/tachometer.h"
#include "core/detect/signal_fault.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Samples in a revolution: fewer give no statistics, and more take too much memory.
constexpr double shortestRevolution = 16.0;
constexpr double longestRevolution = 500'000.0;
/// Revolutions kept after a window, for the next one and some slowing down.
constexpr double keptRevolutions = 3.0;
/// Between readings that only say why there are no revolutions, in s.
constexpr double idleInterval = 0.25;
/// Run-out may correct the given speed by this much.
constexpr double mostCorrection = 0.05;
/// A smaller correction leaves under 0.05 % of the run-out in `ci`, and waits for the next window.
constexpr double leastCorrection = 1e-4;
constexpr int mostCorrections = 3;
/// A larger change of the given speed is a new speed, which the spindle needs time to reach.
constexpr double speedJitter = 0.02;
constexpr double settlingTime = 0.5;

/// To metres; nothing for a unit that is not known as a length.
std::optional<double> lengthFactor(std::string_view unit) {
    static const std::map<std::string_view, double> factors{
        {"m", 1.0},   {"mm", millimetre}, {"um", 1e-6}, {"\u00b5m", 1e-6},   {"\u03bcm", 1e-6},
        {"nm", 1e-9}, {"in", inch},       {"cm", 1e-2}, {"mil", inch / 1000}};
    const auto found = factors.find(unit);
    return found == factors.end() ? std::nullopt : std::optional(found->second);
}

struct Probe {
    double factor = 1.0;
    double fullScale = std::numeric_limits<double>::infinity();
    double last = 0.0;
    double changedAt = -1.0;
    double clippedAt = -1.0;

    double take(double value, double index) {
        changedAt = value != last ? index : changedAt;
        clippedAt = std::abs(value) >= fullScale ? index : clippedAt;
        last = value;
        return value * factor;
    }
};

class RevolutionDetector final : public Detector {
public:
    RevolutionDetector(const StreamInfo& stream, const CutConditions& conditions, const Tuning& tuning)
        : rateHz_(stream.rateHz), speedRpm_(conditions.speedRpm), settledRpm_(speedRpm_) {
        const std::optional<double> xFactor = lengthFactor(stream.channels[0].unit);
        const std::optional<double> yFactor = lengthFactor(stream.channels[1].unit);
        if (xFactor && yFactor) {
            probes_[0].factor = *xFactor;
            probes_[1].factor = *yFactor;
        }
        for (std::size_t index = 0; index < probes_.size(); ++index) {
            probes_[index].fullScale = stream.channels[index].fullScale.value_or(probes_[index].fullScale);
        }
        if (stream.channels.size() > probes_.size()) {
            tachometer_.emplace(longestRevolution);
        }
        judge_.setTuning(tuning);
        restart(0);
    }

    void push(const Block& block, std::vector<Reading>& readings) override {
        if (block.firstIndex() != end_) {
            restart(block.firstIndex());
        }
        const std::span<const double> x = block.channel(0);
        const std::span<const double> y = block.channel(1);
        for (std::size_t frame = 0; frame < block.frames(); ++frame) {
            const double index = now();
            rows_.append(probes_[0].take(x[frame], index), probes_[1].take(y[frame], index));
            ++end_;
            if (tachometer_) {
                if (const auto marks = tachometer_->push(block.channel(2)[frame], end_ - 1)) {
                    endPulsedRevolution(*marks, readings);
                }
            } else if (now() >= nextMark_) {
                endTimedRevolution(readings);
            }
            if (now() >= idleAt_) {
                idle(readings);
            }
        }
    }

    void setConditions(const CutConditions& conditions) override {
        speedRpm_ = conditions.speedRpm;
        if (speedRpm_ && (!settledRpm_ || std::abs(*speedRpm_ / *settledRpm_ - 1.0) > speedJitter)) {
            changingUntil_ = settledRpm_ ? now() + settlingTime * rateHz_ : changingUntil_;
            settledRpm_ = speedRpm_;
        }
        plan(std::min(nextMark_, now() + period()));
    }

    void setTuning(const Tuning& tuning) override { judge_.setTuning(tuning); }

private:
    static constexpr double never = std::numeric_limits<double>::infinity();

    [[nodiscard]] double now() const { return static_cast<double>(end_); }
    /// Of a revolution by the given speed, in samples.
    [[nodiscard]] double period() const {
        return speedRpm_ ? rateHz_ / (spindleHz(*speedRpm_) * correction_) : never;
    }
    static bool usable(double period) { return period >= shortestRevolution && period <= longestRevolution; }

    void restart(std::int64_t index) {
        end_ = index;
        rows_.restart(index);
        judge_.interrupt();
        if (tachometer_) {
            tachometer_.emplace(longestRevolution);
        }
        idleAt_ = never;
        plan(now() + 3.0 * period());
    }

    void plan(double mark) {
        const bool timed = !tachometer_ && usable(period());
        nextMark_ = timed ? mark : never;
        idleAt_ = timed ? never : idleAt_;
        if (!timed && idleAt_ == never) {
            idleAt_ = now() + idleInterval * rateHz_;
        }
    }

    [[nodiscard]] Reading unjudged(const revolution::UnknownReason& reason,
                                   SignalFault fault = SignalFault::None) {
        judge_.interrupt();
        Reading reading{
            .time = now() / rateHz_, .fault = fault, .features = Features(RevolutionFeature::Count)};
        explain(reading, reason);
        return reading;
    }

    void idle(std::vector<Reading>& readings) {
        if (tachometer_) {
            readings.push_back(unjudged(revolution::irregularPulses));
        } else if (speedRpm_) {
            readings.push_back(unjudged({revolution::speedOutOfRange}));
            readings.back().reason = say::revolutionOutOfRange(shortestRevolution, longestRevolution);
        } else {
            readings.push_back(unjudged(revolution::needsSpeed));
        }
        rows_.forgetBefore(tachometer_ ? now() - keptRevolutions * longestRevolution : now());
        idleAt_ = now() + idleInterval * rateHz_;
    }

    void endPulsedRevolution(const RevolutionMarks& marks, std::vector<Reading>& readings) {
        const double period = (marks[3] - marks[0]) / 3.0;
        if (usable(period) && rows_.holds(marks[0])) {
            readings.push_back(read(marks, rows_.measure(marks), true));
            idleAt_ = now() + std::max(idleInterval * rateHz_, 2.0 * period);
        }
    }

    // A speed that is 2 % off would leave a tenth of the run-out in `ci`, so the run-out's phase corrects it.
    void endTimedRevolution(std::vector<Reading>& readings) {
        const double end = nextMark_;
        for (int round = 0; round <= mostCorrections; ++round) {
            const double length = period();
            const RevolutionMarks marks{end - 3.0 * length, end - 2.0 * length, end - length, end};
            if (!rows_.holds(marks[0])) {
                break;
            }
            const RevolutionMeasures measures = rows_.measure(marks);
            const std::optional<double> ratio = rows_.speedRatio(measures);
            const double before = correction_;
            correction_ =
                std::clamp(before * ratio.value_or(1.0), 1.0 - mostCorrection, 1.0 + mostCorrection);
            if (round == mostCorrections || std::abs(correction_ - before) < leastCorrection) {
                const bool measured = ratio && std::abs(*ratio - 1.0) < leastCorrection;
                readings.push_back(read(marks, measures, measured));
                break;
            }
        }
        plan(end + period());
    }

    Reading read(const RevolutionMarks& marks, const RevolutionMeasures& measures, bool speedMeasured) {
        const double length = (marks[3] - marks[0]) / 3.0;
        rows_.forgetBefore(marks[3] - keptRevolutions * length);
        if (std::min(probes_[0].changedAt, probes_[1].changedAt) <= marks[1]) {
            return unjudged(revolution::noSignal, SignalFault::NoSignal);
        }
        const double period = length / rateHz_;
        Reading reading = judge_.judge({.time = now() / rateHz_,
                                        .period = period,
                                        .measures = measures,
                                        .speedChanging = !tachometer_ && marks[0] < changingUntil_},
                                       rows_);
        if (speedMeasured) {
            reading.speedRpm = secondsPerMinute / period;
        }
        if (std::max(probes_[0].clippedAt, probes_[1].clippedAt) >= marks[0]) {
            markClipping(reading);
        }
        return reading;
    }

    double rateHz_;
    std::optional<double> speedRpm_;
    std::optional<double> settledRpm_;
    double correction_ = 1.0; ///< the true speed over the given one
    std::array<Probe, 2> probes_;
    std::optional<Tachometer> tachometer_;
    RevolutionRows rows_;
    RevolutionJudge judge_;
    // Sample indices.
    std::int64_t end_ = 0;
    double nextMark_ = never;
    double idleAt_ = never;
    double changingUntil_ = -1.0;
};

std::unique_ptr<Detector> createRevolution(const StreamInfo& stream, const CutConditions& conditions,
                                           const Tuning& tuning) {
    if (stream.channels.size() < 2) {
        throw UsageError("the method revolution needs two displacement channels");
    }
    return std::make_unique<RevolutionDetector>(stream, conditions, tuning);
}

} // namespace

DetectorMethod revolutionMethod() {
    std::vector<TuningKey> keys = perceptronKeys();
    keys.push_back(airToneKey);
    return {
        .name = "revolution",
        .summary = "Turning: how much two displacements differ from one revolution to the next",
        .features = {"ci", "ci_sd", "mi", "mi_limit", "phase", "air_ci", "air_ci_sd", "deflection",
                     "steadiness"},
        .create = createRevolution,
        .roles = {{.label = "X displacement", .usualNames = {"x", "dx"}},
                  {.label = "Y displacement", .usualNames = {"y", "dy"}},
                  {.label = "Tachometer", .usualNames = {"tacho", "tach", "tachometer"}, .optional = true}},
        .keys = std::move(keys),
        .decide = perceptronDecides,
        .fit = fitPerceptron,
        .teeth = 1};
}

} // namespace chatter
