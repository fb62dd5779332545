#include "core/detect/peak/peak_detector.h"

#include "core/base/error.h"
#include "core/base/units.h"
#include "core/detect/corner_fit.h"
#include "core/detect/peak/line_follower.h"
#include "core/detect/peak/pass_finder.h"
#include "core/detect/signal_fault.h"
#include "core/process/engagement.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

using namespace peak;

constexpr double lowestRateHz = 400.0;
// A second of signal is transformed at once.
constexpr double highestRateHz = 1e6;
constexpr double lowestLevel = 0.001;
constexpr double highestLevel = 2.0;
// A pass that goes unseen, because the signal has no mean, still raises the vibration by this much.
constexpr double louderThanAir = 3.0;
// The amplitude of a line with half of the power, over the deviation.
constexpr double dominantLine = 1.0;

double valueOf(const Tuning& tuning, std::string_view key) {
    return tuning.at(std::string(key));
}

std::optional<bool> decide(const Features& features, const Tuning& tuning) {
    const std::optional<double> ratio = features.at(Ratio);
    return ratio ? std::optional(*ratio >= valueOf(tuning, thresholdKey)) : std::nullopt;
}

class PeakDetector final : public Detector {
public:
    PeakDetector(const StreamInfo& stream, const CutConditions& conditions, Tuning tuning)
        : fullScale_(stream.channels.front().fullScale),
          tuning_(std::move(tuning)),
          stretches_(stream.rateHz),
          analyser_(stream.rateHz, stretches_.mostSamples()) {
        PeakDetector::setConditions(conditions);
    }

    void push(const Block& block, std::vector<Reading>& readings) override {
        stretches_.push(block, [&](const Stretch& stretch) { readings.push_back(judge(stretch)); });
    }

    void setConditions(const CutConditions& conditions) override {
        follower_.setWheelHz(conditions.speedRpm ? std::optional(spindleHz(*conditions.speedRpm))
                                                 : std::nullopt);
    }

    void setTuning(const Tuning& tuning) override { tuning_ = tuning; }

    [[nodiscard]] Features findings() const override {
        if (!growth_) {
            return {settledRatio_, std::nullopt, std::nullopt};
        }
        return {settledRatio_, growth_->rate, growth_->dampingRatio()};
    }

private:
    Reading judge(const Stretch& stretch) {
        Reading reading{.time = stretch.time, .features = Features(FeatureCount)};
        if (stretch.samples.empty()) {
            passes_.count(stretch);
            reading.reason = say::meanForceDoesNotHold();
            reading.reasonCode = "force-changing";
            return reading;
        }
        const auto [lowest, highest] = std::ranges::minmax(stretch.samples);
        const ForceSpectrum spectrum = analyser_.measure(stretch.samples);
        const Contact contact = passes_.classify(spectrum, stretch.afterStep);
        passes_.count(stretch);
        stretches_.setZero(passes_.zero());
        if (contact == Contact::FirstCut) {
            follower_.startOver();
            settledRatio_.reset();
            growth_.reset();
        }
        if (contact == Contact::Air) {
            describeAir(spectrum, reading);
        } else {
            describeCut(spectrum, reading);
        }
        if (lowest == highest) {
            markNoSignal(reading);
        } else if (fullScale_ && clips(stretch.samples, *fullScale_)) {
            markClipping(reading);
        }
        if (reading.state == CutState::Unknown) {
            reading.features = Features(FeatureCount);
        }
        return reading;
    }

    void describeAir(const ForceSpectrum& spectrum, Reading& reading) {
        follower_.addAir(spectrum);
        risingSince_.reset();
        const double deviation = spectrum.level.deviation;
        quietest_ = quietest_ > 0.0 ? std::min(quietest_, deviation) : deviation;
        const bool vibrates =
            deviation > louderThanAir * quietest_ ||
            std::ranges::any_of(spectrum.lines, [&](const ForceLine& line) {
                return line.amplitude > dominantLine * deviation && !follower_.amongRunOut(line.hz);
            });
        if (vibrates && passes_.pass() == 0) {
            reading.reason = say::noMeanForce();
            reading.reasonCode = "no-mean-force";
        } else {
            reading.state = CutState::NoCut;
        }
    }

    void describeCut(const ForceSpectrum& spectrum, Reading& reading) {
        const double force = passes_.force();
        const double duration = 1.0 / spectrum.resolutionHz;
        const double cuttingTime = passes_.cuttingTime() - duration / 2.0;
        const FollowedLine* line = follower_.addCut(spectrum, force, cuttingTime);
        const double ratio = line != nullptr ? line->now().ratio : 0.0;
        const double threshold = valueOf(tuning_, thresholdKey);
        const bool rising = ratio >= std::min(valueOf(tuning_, risingKey), threshold);
        risingSince_ = rising ? std::optional(risingSince_.value_or(reading.time - duration)) : std::nullopt;

        auto normalised = std::make_shared<LineSpectrum>(spectrum.bins);
        for (float& amplitude : normalised->amplitudes) {
            amplitude /= static_cast<float>(force);
        }
        reading.spectrum = std::move(normalised);
        reading.state = CutState::Stable;
        reading.indicator = ratio / threshold;
        reading.features[Ratio] = ratio;
        reading.features[MeanForce] = force;
        reading.features[Pass] = passes_.pass();
        reading.features[CuttingTime] = cuttingTime;
        reading.features[Rising] = rising ? 1.0 : 0.0;
        settledRatio_ = settledRatio_.value_or(0.0);
        if (line == nullptr) {
            return;
        }
        describeLine(*line, threshold, reading.features);
        remember(*line);
        if (decide(reading.features, tuning_).value_or(false)) {
            reading.state = CutState::Chatter;
            reading.chatterHz = line->now().hz;
            reading.onset = risingSince_;
            reading.lastHeard = reading.time;
        }
    }

    static void describeLine(const FollowedLine& line, double threshold, Features& features) {
        features[LineHz] = line.now().hz;
        if (const std::optional<Growth>& growth = line.growth) {
            features[GrowthRate] = growth->rate;
            features[DampingRatio] = growth->dampingRatio();
            features[FitStart] = growth->start;
            features[FitEnd] = growth->end;
            features[FitStartRatio] = growth->startRatio;
            if (growth->goesOn(line.now())) {
                features[TimeLeft] = growth->timeFrom(line.now().ratio, threshold);
            }
        }
    }

    // The findings are those of the worst chatter, also if the wheel was dressed after it.
    void remember(const FollowedLine& line) {
        const double settled = line.settledRatio();
        settledRatio_ = std::max(settledRatio_.value_or(0.0), settled);
        if (line.growth && (!growth_ || settled >= grownRatio_)) {
            growth_ = line.growth;
            grownRatio_ = settled;
        }
    }

    std::optional<double> fullScale_;
    Tuning tuning_;
    SteadyStretches stretches_;
    ForceAnalyser analyser_;
    PassFinder passes_;
    LineFollower follower_;
    double quietest_ = 0.0;
    std::optional<double> risingSince_;
    std::optional<double> settledRatio_;
    std::optional<Growth> growth_;
    double grownRatio_ = 0.0; ///< of the line that `growth_` is from
};

std::unique_ptr<Detector> createPeak(const StreamInfo& stream, const CutConditions& conditions,
                                     const Tuning& tuning) {
    if (stream.rateHz < lowestRateHz) {
        throw UsageError(fmt::format("peak-ratio needs at least {:g} samples a second, not {:g}",
                                     lowestRateHz, stream.rateHz));
    }
    if (stream.rateHz > highestRateHz) {
        throw UsageError(fmt::format("peak-ratio takes at most {:.0f} samples a second, not {:.10g}",
                                     highestRateHz, stream.rateHz));
    }
    return std::make_unique<PeakDetector>(stream, conditions, tuning);
}

// The rising level keeps its share of the threshold.
Tuning fit(std::span<const LabelledWindow> windows, const Tuning& start) {
    std::vector<BoxSample> samples;
    for (const LabelledWindow& window : windows) {
        if (const std::optional<double> ratio = window.features.at(Ratio)) {
            samples.push_back({{std::log(std::max(*ratio, lowestLevel))}, window.chatter, window.weight});
        }
    }
    const std::vector<double> corner = fitCorner(samples);
    if (corner.empty()) {
        return start;
    }
    const double threshold = std::clamp(std::exp(corner.front()), lowestLevel, highestLevel);
    const double rising = valueOf(start, risingKey) * threshold / valueOf(start, thresholdKey);
    Tuning tuning = start;
    tuning[std::string(thresholdKey)] = threshold;
    tuning[std::string(risingKey)] = std::clamp(rising, lowestLevel, highestLevel);
    return tuning;
}

} // namespace

DetectorMethod peakRatioMethod() {
    return {.name = "peak-ratio",
            .summary = "Grinding: the chatter line of the normal force over the mean force, and its growth",
            .features = {"peak_ratio", "line_hz", "mean_force", "pass", "cutting_time_s", "rising",
                         "growth_rate_per_s", "damping_ratio", "time_left_s", "fit_start_s", "fit_end_s",
                         "fit_start_ratio"},
            .create = createPeak,
            .roles = {{.label = "Normal force", .usualNames = {"Fz", "Fn"}}},
            .keys = {{thresholdKey, "Chatter from", "", 0.2, lowestLevel, highestLevel},
                     {risingKey, "Rising from", "", 0.1, lowestLevel, highestLevel}},
            .findings = {"peak_ratio", "growth_rate_per_s", "damping_ratio"},
            .adviceKind = AdviceKind::Grinding,
            .decide = decide,
            .fit = fit};
}

} // namespace chatter
