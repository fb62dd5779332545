#include "core/detect/auto/auto_detector.h"

#include "core/base/units.h"
#include "core/detect/auto/sensor_spectra.h"
#include "core/detect/auto/sensor_watch.h"
#include "core/detect/signal_fault.h"

#include <algorithm>

namespace chatter {
namespace {

using namespace tones;

// Five revolutions put five bins between harmonics: room for a tone between two main lobes. A window is
// no shorter than a shop's knocks and clicks, nor so long that the warning comes after the damage.
constexpr double windowRevolutions = 5.0;
constexpr double shortestWindow = 0.16;
constexpr double longestWindow = 2.0;
constexpr double windowWithoutSpeed = 0.25;
constexpr double fewestFrames = 64.0;
constexpr double mostFrames = 1 << 20;
// Of all channels together: 134 MB.
constexpr double mostSamples = 1 << 24;

// Only tools small enough for a fast spindle have modes above this. Leaving the rest out halves the work.
constexpr double highestChatterHz = 12'000.0;
constexpr double fastSpindleRpm = 15'000.0;

// A change of the given speed by more than this is another cut, once the spindle has had time to follow.
constexpr double newSpeed = 0.01;
constexpr double spindleSettling = 0.3;

std::size_t windowLength(const StreamInfo& stream, const CutConditions& conditions) {
    const double seconds =
        conditions.speedRpm
            ? std::clamp(windowRevolutions / spindleHz(*conditions.speedRpm), shortestWindow, longestWindow)
            : windowWithoutSpeed;
    const double most = std::min(mostFrames, mostSamples / static_cast<double>(stream.channels.size()));
    return fastFftSize(
        static_cast<std::size_t>(std::lround(std::clamp(seconds * stream.rateHz, fewestFrames, most))));
}

/// Which of two sensors' verdicts stands for the cut: any sensor may be the only one that hears it.
auto precedence(const SensorVerdict& verdict) {
    const int rank = verdict.state == CutState::Chatter   ? 3
                     : verdict.state == CutState::Stable  ? 2
                     : verdict.state == CutState::Unknown ? 1
                                                          : 0;
    // The sensor in which the tone stands out most is the one nearest the vibrating mode.
    const double clarity = !verdict.suspect                     ? 2.0 * noMargin
                           : verdict.state == CutState::Chatter ? verdict.suspect->overHarmonicsDb
                                                                : verdict.suspect->marginDb;
    return std::pair(rank, clarity);
}

class AutoDetector final : public Detector {
public:
    AutoDetector(const StreamInfo& stream, const CutConditions& conditions)
        : stream_(stream), settledRpm_(conditions.speedRpm) {
        for (const Sensor& sensor : groupByUnit(stream)) {
            watches_.emplace_back(sensor.unit);
        }
        tracker_.setConditions(conditions);
        resize(windowLength(stream, conditions));
    }

    void push(const Block& block, std::vector<Reading>& readings) override {
        window_->push(block, [&] { readings.push_back(judgeWindow()); });
        now_ = static_cast<double>(block.endIndex()) / stream_.rateHz;
    }

    void setConditions(const CutConditions& conditions) override {
        tracker_.setConditions(conditions);
        const std::optional<double> rpm = conditions.speedRpm;
        if (rpm && settledRpm_ ? std::abs(*rpm / *settledRpm_ - 1.0) <= newSpeed : rpm == settledRpm_) {
            return;
        }
        if (settledRpm_ && rpm) {
            settledAt_ = now_ + spindleSettling;
        }
        const bool otherBand = (rpm > fastSpindleRpm) != (settledRpm_ > fastSpindleRpm);
        settledRpm_ = rpm;
        const std::size_t wanted = windowLength(stream_, conditions);
        constexpr double usable = 0.15;
        if (otherBand ||
            std::abs(static_cast<double>(wanted) / static_cast<double>(window_->length()) - 1.0) > usable) {
            resize(wanted);
        }
    }

private:
    void resize(std::size_t length) {
        window_.emplace(stream_.channels.size(), length, length / hopsPerWindow);
        spectra_.emplace(stream_, length, settledRpm_ > fastSpindleRpm ? stream_.rateHz : highestChatterHz);
    }

    Reading judgeWindow() {
        const double duration = static_cast<double>(window_->length()) / stream_.rateHz;
        Reading reading{.time = static_cast<double>(window_->endIndex()) / stream_.rateHz};
        const std::vector<Spectrum>& spectra = spectra_->measure(*window_);
        const Spindle spindle = tracker_.update(spectra);
        const bool settling = reading.time - duration < settledAt_;

        std::optional<SensorVerdict> chosen;
        for (std::size_t index = 0; index < spectra.size(); ++index) {
            if (settling) {
                watches_[index].startOver();
            }
            const SensorVerdict verdict =
                watches_[index].update(spectra[index], spindle, reading.time - duration / 2.0);
            if (!spectra[index].silent && (!chosen || precedence(verdict) > precedence(*chosen))) {
                chosen = verdict;
            }
        }
        if (spindle.measured && spindle.given) {
            reading.speedRpm = spindle.hz * secondsPerMinute;
        }
        describe(chosen.value_or(SensorVerdict{}), reading);
        if (!chosen) {
            markNoSignal(reading);
        } else if (std::ranges::any_of(spectra, &Spectrum::clipped)) {
            markClipping(reading);
        } else if (settling) {
            doubt(reading, "The spindle speed is changing.");
        }
        return reading;
    }

    void describe(const SensorVerdict& verdict, Reading& reading) {
        reading.state = verdict.state;
        reading.reason = verdict.reason;
        reading.features.resize(3);
        if (const std::optional<Suspect>& suspect = verdict.suspect) {
            reading.indicator = std::pow(10.0, suspect->marginDb / 20.0);
            reading.features = {suspect->line.hz, suspect->overHarmonicsDb, suspect->line.prominenceDb};
        }
        if (verdict.state == CutState::Chatter) {
            if (verdict.suspect) {
                chatterHz_ = verdict.suspect->line.hz;
                lastHeard_ = reading.time;
            }
            reading.lastHeard = lastHeard_;
            reading.chatterHz = chatterHz_;
            reading.onset = verdict.onset;
            reading.indicator = std::max(reading.indicator, 1.0);
        } else if (verdict.suspect) {
            // A tone reaches the limit only by lasting.
            constexpr double atFirst = 0.5;
            constexpr double justBelow = 0.98;
            reading.indicator =
                std::min(reading.indicator, std::lerp(atFirst, justBelow, verdict.suspect->evidence));
        }
    }

    StreamInfo stream_;
    std::optional<SlidingWindow> window_;
    std::optional<SensorSpectra> spectra_;
    SpeedTracker tracker_;
    std::vector<SensorWatch> watches_;
    std::optional<double> settledRpm_;
    double settledAt_ = -1.0;
    double now_ = 0.0;
    double chatterHz_ = 0.0;
    double lastHeard_ = 0.0;
};

std::unique_ptr<Detector> createAuto(const StreamInfo& stream, const CutConditions& conditions,
                                     const Tuning& /*tuning*/) {
    return std::make_unique<AutoDetector>(stream, conditions);
}

} // namespace

DetectorMethod autoMethod() {
    return {.name = "auto",
            .summary =
                "A sustained tone off the spindle's harmonics, in any vibration, force or sound channel",
            .features = {"tone_hz", "over_harmonics_db", "prominence_db"},
            .create = createAuto};
}

} // namespace chatter
