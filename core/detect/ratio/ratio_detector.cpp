#include "core/detect/ratio/ratio_detector.h"

#include "core/base/error.h"
#include "core/base/units.h"
#include "core/detect/auto/channel_spectra.h"
#include "core/detect/auto/line_place.h"
#include "core/detect/ratio/force_presence.h"
#include "core/detect/signal_fault.h"
#include "core/signal/butterworth.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace chatter {
namespace {

// Published.
constexpr double windowSeconds = 0.2;
constexpr double cornerHz = 5000.0;

// Fewer samples give no spectrum by which to tell a cut from noise.
constexpr double fewestFrames = 20.0;
// A rate read off a time column is a little uncertain; one of 10 kHz needs no filter.
constexpr double rateError = 1e-3;
// Each end of a steady window has at least this share of its level. A third of a ramp has a third.
constexpr double steadyForceShare = 0.4;
// A chatter tone: its height over the noise around it, and its share of the channel's power.
constexpr double clearToneDb = 18.0;
constexpr double clearToneShare = 0.02;

std::size_t windowLength(double rateHz) {
    if (windowSeconds * rateHz < fewestFrames) {
        throw UsageError(fmt::format("the force ratios need a sample rate of at least {:g} Hz, not {:g} Hz",
                                     fewestFrames / windowSeconds, rateHz));
    }
    return static_cast<std::size_t>(std::lround(windowSeconds * rateHz));
}

/// Where the chatter tone lies. That of a wheel is almost on a harmonic of its speed.
enum class TonePlace { Anywhere, OffHarmonics };

class RatioDetector final : public Detector {
public:
    RatioDetector(const RatioRule& rule, TonePlace tone, const StreamInfo& stream,
                  const CutConditions& conditions, Tuning tuning)
        : rule_(rule),
          tone_(tone),
          stream_(stream),
          tuning_(std::move(tuning)),
          window_(forces_.size(), windowLength(stream.rateHz), windowLength(stream.rateHz)),
          spectra_(stream, window_.length(), cornerHz) {
        if (stream.rateHz > 2.0 * cornerHz * (1.0 + rateError)) {
            filters_.assign(forces_.size(), Butterworth::lowPass(cornerHz, stream.rateHz));
        }
        setConditions(conditions);
    }

    void push(const Block& block, std::vector<Reading>& readings) override {
        window_.push(block, [&] { readings.push_back(judgeWindow()); });
    }

    void setConditions(const CutConditions& conditions) override {
        speedRpm_ = conditions.speedRpm;
        tracker_.setConditions(conditions);
    }

    void setTuning(const Tuning& tuning) override { tuning_ = tuning; }

private:
    ForceWindow measure() {
        ForceWindow measured{.spectra = spectra_.measure(window_), .speedRpm = speedRpm_};
        const bool unbroken = filteredEnd_ == window_.endIndex() - std::ssize(window_.channel(0));
        filteredEnd_ = window_.endIndex();
        for (std::size_t channel = 0; channel < forces_.size(); ++channel) {
            std::vector<double>& force = forces_[channel];
            force.assign(window_.channel(channel).begin(), window_.channel(channel).end());
            if (!filters_.empty()) {
                if (!unbroken) {
                    filters_[channel].restart(force.front());
                }
                filters_[channel].apply(force);
            }
            measured.levels[channel] = averageVariance(force);
            measured.means[channel] =
                std::reduce(force.begin(), force.end()) / static_cast<double>(force.size());
        }
        return measured;
    }

    /// The step into or out of a cut has the ratios of the steady forces, which say nothing of chatter.
    [[nodiscard]] bool steady(const Triple& levels) const {
        double head = 0.0;
        double tail = 0.0;
        for (const std::span<const double> force : forces_) {
            head += averageVariance(force.first(force.size() / 3));
            tail += averageVariance(force.last(force.size() / 3));
        }
        return std::min(head, tail) > steadyForceShare * std::reduce(levels.begin(), levels.end());
    }

    Reading judgeWindow() {
        const ForceWindow measured = measure();
        const auto [x, y, z] = measured.levels;
        Reading reading{.time = static_cast<double>(window_.endIndex()) / stream_.rateHz,
                        .features = {{}, {}, {}, x, y, z}};
        const auto silent = std::ranges::find_if(measured.spectra, &tones::Spectrum::silent);
        if (std::ranges::all_of(measured.spectra, &tones::Spectrum::silent)) {
            markNoSignal(reading);
            return reading;
        }
        if (silent != measured.spectra.end()) {
            blame(static_cast<std::size_t>(silent - measured.spectra.begin()), say::isConstant(), reading);
        } else {
            describe(presence_.update(measured), measured, reading);
        }
        if (std::ranges::any_of(measured.spectra, &tones::Spectrum::clipped)) {
            markClipping(reading);
        }
        return reading;
    }

    void blame(std::size_t channel, const Message& symptom, Reading& reading) const {
        reading.fault = SignalFault::NoSignal;
        reading.reason = say::deadChannel(stream_.channels[channel].name, symptom);
        reading.reasonCode = "dead-channel";
    }

    void describe(const ForceVerdict& verdict, const ForceWindow& measured, Reading& reading) {
        if (verdict.kind == ForceVerdict::Kind::Air) {
            reading.state = CutState::NoCut;
        } else if (verdict.kind == ForceVerdict::Kind::Unsure) {
            reading.reason = say::cutOrOffset();
            reading.reasonCode = "cut-or-offset";
        } else if (!steady(measured.levels)) {
            reading.reason = say::forceIsChanging();
            reading.reasonCode = "force-changing";
        } else if (verdict.kind == ForceVerdict::Kind::DeadChannel) {
            blame(verdict.channel, say::showsNoCut(), reading);
        } else {
            classify(measured, reading);
        }
    }

    void classify(const ForceWindow& measured, Reading& reading) {
        const auto [x, y, z] = measured.levels;
        const Triple ratios{x / y, x / z, y / z};
        std::ranges::copy(ratios, reading.features.begin());
        reading.indicator = rule_.indicator(ratios, tuning_);
        reading.state = reading.indicator > 1.0 ? CutState::Chatter : CutState::Stable;

        tones::Spindle spindle;
        if (tone_ == TonePlace::OffHarmonics && speedRpm_) {
            spindle = tracker_.update(measured.spectra);
            if (spindle.measured) {
                reading.speedRpm = spindle.hz * secondsPerMinute;
            }
        }
        if (reading.state == CutState::Chatter) {
            reading.onset = reading.time - static_cast<double>(window_.length()) / stream_.rateHz;
            reading.chatterHz = chatterTone(measured.spectra, spindle);
        }
    }

    [[nodiscard]] std::optional<double> chatterTone(std::span<const tones::Spectrum> spectra,
                                                    const tones::Spindle& spindle) const {
        const tones::Line* strongest = nullptr;
        for (const tones::Spectrum& spectrum : spectra) {
            for (const tones::Line& line : spectrum.lines) {
                if (line.prominenceDb >= clearToneDb && line.power >= clearToneShare * spectrum.total &&
                    (strongest == nullptr || line.power > strongest->power) &&
                    (tone_ == TonePlace::Anywhere ||
                     (spindle.hz > 0.0 && tones::offHarmonics(line, spindle, spectrum.rateHz)))) {
                    strongest = &line;
                }
            }
        }
        return strongest == nullptr ? std::nullopt : std::optional(strongest->hz);
    }

    const RatioRule& rule_;
    TonePlace tone_;
    StreamInfo stream_;
    Tuning tuning_;
    std::array<std::vector<double>, 3> forces_; ///< the window, filtered
    SlidingWindow window_;
    tones::ChannelSpectra spectra_;
    std::vector<Butterworth> filters_; ///< none at a low rate
    std::optional<std::int64_t> filteredEnd_;
    ForcePresence presence_;
    tones::SpeedTracker tracker_;
    std::optional<double> speedRpm_;
};

template <const RatioRule& (*Rule)(), TonePlace Where>
DetectorMethod completed(DetectorMethod method) {
    for (const RatioLimit& limit : Rule().limits) {
        method.features.push_back(limit.feature);
        method.keys.push_back(limit.key);
    }
    method.features.insert(method.features.end(), {"av_x", "av_y", "av_z"});
    method.create = [](const StreamInfo& stream, const CutConditions& conditions,
                       const Tuning& tuning) -> std::unique_ptr<Detector> {
        return std::make_unique<RatioDetector>(Rule(), Where, stream, conditions, tuning);
    };
    method.decide = [](const Features& features, const Tuning& tuning) {
        return Rule().decide(features, tuning);
    };
    method.fit = [](std::span<const LabelledWindow> windows, const Tuning& start) {
        return Rule().fit(windows, start);
    };
    return method;
}

} // namespace

DetectorMethod grindingRatioMethod() {
    return completed<grindingRule, TonePlace::Anywhere>(
        {.name = "grinding-ratio",
         .summary = "How vibration is shared among the feed, tangential and normal grinding forces",
         .roles = {{"X, feed force", {"Fx"}},
                   {"Y, tangential force", {"Fy", "Ft"}},
                   {"Z, normal force", {"Fz", "Fn"}}},
         .adviceKind = AdviceKind::Grinding});
}

DetectorMethod millingRatioMethod() {
    return completed<millingRule, TonePlace::OffHarmonics>(
        {.name = "milling-ratio",
         .summary = "How vibration is shared among the tangential, radial and axial milling forces",
         .roles = {{"X, tangential force", {"Fx", "Ft"}},
                   {"Y, radial force", {"Fy", "Fr"}},
                   {"Z, axial force", {"Fz", "Fa"}}}});
}

} // namespace chatter
