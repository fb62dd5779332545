#include "core/detect/band/band_detector.h"

#include "core/base/units.h"
#include "core/detect/auto/channel_spectra.h"
#include "core/detect/band/learning.h"
#include "core/detect/corner_fit.h"
#include "core/detect/signal_fault.h"
#include "core/signal/butterworth.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace chatter {
namespace {

// In a band of 1 kHz, the RMS of noise then varies by 5 % from window to window.
constexpr double bandWindowSeconds = 0.1;
constexpr std::size_t fewestBandFrames = 64;
// A device that sends its bursts over a slow link pauses for about a second between them.
constexpr double longestPause = 2.0;
// Enough to place a band, and little to keep for each reading.
constexpr std::size_t spectrumLines = 512;

constexpr const char* leastFeedKey = "min_feed_percent";
constexpr const char* mostFeedKey = "max_feed_percent";

/// Why the band cannot be measured; empty if it can.
Message bandTrouble(const FrequencyBand& band, double rateHz) {
    if (band.lowHz >= band.highHz) {
        return say::bandIsEmpty(band.lowHz, band.highHz);
    }
    if (band.highHz >= rateHz / 2.0) {
        return say::bandIsTooHigh(band.lowHz, band.highHz, rateHz / 2.0);
    }
    return {};
}

std::shared_ptr<const LineSpectrum> coarse(const tones::Spectrum& spectrum) {
    const std::size_t pooled = (spectrum.power.size() + spectrumLines - 1) / spectrumLines;
    std::vector<float> lines((spectrum.power.size() - 1) / pooled + 1);
    for (std::size_t bin = 0; bin < spectrum.power.size(); ++bin) {
        lines[std::min((bin + pooled / 2) / pooled, lines.size() - 1)] +=
            static_cast<float>(spectrum.power[bin]);
    }
    for (float& line : lines) {
        line = std::sqrt(2.0F * line);
    }
    return std::make_shared<LineSpectrum>(spectrum.binHz * static_cast<double>(pooled), std::move(lines));
}

class BandDetector final : public Detector {
public:
    BandDetector(const StreamInfo& stream, const Tuning& tuning)
        : stream_(stream),
          fullLength_(std::max(fewestBandFrames,
                               static_cast<std::size_t>(std::lround(bandWindowSeconds * stream.rateHz)))) {
        resize(fullLength_);
        setTuning(tuning);
    }

    void push(const Block& block, std::vector<Reading>& readings) override {
        if (block.firstIndex() != endIndex_) {
            fitBurst(static_cast<std::size_t>(std::max<std::int64_t>(endIndex_ - burstStart_, 0)));
            burstStart_ = block.firstIndex();
        }
        endIndex_ = block.endIndex();
        const auto judge = [&] { readings.push_back(judgeWindow()); };
        // A burst that outlasts a full window needs no short ones.
        const std::size_t length = window_->length();
        const std::int64_t longFrom = burstStart_ + static_cast<std::int64_t>(fullLength_ / length * length);
        if (length == fullLength_ || endIndex_ <= longFrom) {
            window_->push(block, judge);
            return;
        }
        const auto before = static_cast<std::size_t>(longFrom - block.firstIndex());
        window_->push(block.slice(0, before), judge);
        resize(fullLength_);
        window_->push(block.slice(before, block.frames() - before), judge);
    }

    void setConditions(const CutConditions& /*conditions*/) override {}

    void setTuning(const Tuning& tuning) override {
        tuning_ = tuning;
        const FrequencyBand band{tuning.at(bandLowKey), tuning.at(bandHighKey)};
        if (band.lowHz == band_.lowHz && band.highHz == band_.highHz) {
            return;
        }
        band_ = band;
        trouble_ = bandTrouble(band, stream_.rateHz);
        filteredEnd_.reset();
        if (trouble_.empty()) {
            filter_ = Butterworth::bandPass(band.lowHz, band.highHz, stream_.rateHz);
        }
    }

private:
    /// A device that samples in bursts gets windows that fit into the last one.
    void fitBurst(std::size_t frames) {
        std::size_t length = fullLength_;
        while (frames >= fewestBandFrames && length > frames) {
            length /= 2;
        }
        if (length != window_->length()) {
            resize(length);
        }
    }

    void resize(std::size_t length) {
        window_.emplace(1, length, length);
        spectra_.emplace(stream_, length, stream_.rateHz);
    }

    /// Nothing while the filter settles.
    std::optional<double> bandRms() {
        const std::span<const double> raw = window_->channel(0);
        if (filteredEnd_ != window_->endIndex() - std::ssize(raw)) {
            filter_.restart(raw.front());
            unsettled_ = filter_.settlingFrames();
        }
        filteredEnd_ = window_->endIndex();
        filtered_.assign(raw.begin(), raw.end());
        filter_.apply(filtered_);
        const std::size_t skipped = std::min(unsettled_, raw.size());
        unsettled_ -= skipped;
        const std::span<const double> settled = std::span(filtered_).subspan(skipped);
        if (3 * settled.size() < raw.size()) {
            return std::nullopt;
        }
        return std::sqrt(std::inner_product(settled.begin(), settled.end(), settled.begin(), 0.0) /
                         static_cast<double>(settled.size()));
    }

    Reading judgeWindow() {
        const tones::Spectrum& spectrum = spectra_->measure(*window_).front();
        Reading reading{.time = static_cast<double>(window_->endIndex()) / stream_.rateHz,
                        .features = Features(2),
                        .spectrum = coarse(spectrum)};
        const std::optional<double> rms = trouble_.empty() ? bandRms() : std::nullopt;
        reading.features[rmsFeature] = rms;
        if (!trouble_.empty()) {
            reading.reason = trouble_;
            reading.reasonCode = "bad-band";
        } else if (!tuning_.contains(bandThresholdKey)) {
            reading.reason = say::noThresholdYet();
            reading.reasonCode = "needs-threshold";
        } else if (!rms) {
            reading.reason = say::filterSettles();
            reading.reasonCode = "filter-settling";
        } else if (!spectrum.silent) {
            compare(*rms, spectrum, reading);
        }
        if (spectrum.silent) {
            markNoSignal(reading);
        } else if (spectrum.clipped) {
            markClipping(reading);
        }
        return reading;
    }

    void compare(double rms, const tones::Spectrum& spectrum, Reading& reading) const {
        const double threshold = tuning_.at(bandThresholdKey);
        const bool chatter = rms > threshold;
        reading.indicator = rms / threshold;
        reading.state = chatter ? CutState::Chatter : CutState::Stable;
        // A clipped signal reads too low: no ground for raising the feed.
        if (chatter || !spectrum.clipped) {
            reading.feedFactor = std::clamp(threshold / rms, tuning_.at(leastFeedKey) * percent,
                                            tuning_.at(mostFeedKey) * percent);
            reading.features[1] = *reading.feedFactor / percent;
        }
        if (!chatter) {
            return;
        }
        reading.onset = reading.time - static_cast<double>(window_->length()) / stream_.rateHz;
        const auto tone = std::ranges::find_if(spectrum.lines, [&](const tones::Line& line) {
            return line.hz >= band_.lowHz && line.hz <= band_.highHz;
        });
        if (tone != spectrum.lines.end()) {
            reading.chatterHz = tone->hz;
        }
    }

    StreamInfo stream_;
    std::size_t fullLength_;
    Tuning tuning_;
    FrequencyBand band_;
    Message trouble_;
    std::optional<SlidingWindow> window_;
    std::optional<tones::ChannelSpectra> spectra_;
    Butterworth filter_;
    std::vector<double> filtered_;
    std::optional<std::int64_t> filteredEnd_;
    std::size_t unsettled_ = 0;
    std::int64_t burstStart_ = 0;
    std::int64_t endIndex_ = 0;
};

std::unique_ptr<Detector> createBand(const StreamInfo& stream, const CutConditions& /*conditions*/,
                                     const Tuning& tuning) {
    return std::make_unique<BandDetector>(StreamInfo{stream.rateHz, {stream.channels.at(0)}}, tuning);
}

std::optional<bool> decideBand(const Features& features, const Tuning& tuning) {
    const std::optional<double> rms = features.at(rmsFeature);
    if (!(rms > 0.0)) {
        return std::nullopt;
    }
    const auto threshold = tuning.find(bandThresholdKey);
    return threshold != tuning.end() && *rms > threshold->second;
}

constexpr double leastThreshold = 1e-12;
constexpr double mostThreshold = 1e12;

Tuning fitBand(std::span<const LabelledWindow> windows, const Tuning& start) {
    std::vector<BoxSample> samples;
    for (const LabelledWindow& window : windows) {
        if (const std::optional<double> rms = window.features.at(rmsFeature); rms > 0.0) {
            samples.push_back({{std::log(*rms)}, window.chatter, window.weight});
        }
    }
    Tuning tuning = start;
    if (const std::vector<double> corner = fitCorner(samples); !corner.empty()) {
        tuning[bandThresholdKey] = std::clamp(std::exp(corner.front()), leastThreshold, mostThreshold);
    }
    return tuning;
}

} // namespace

DetectorMethod bandRmsMethod() {
    return {.name = bandRmsName,
            .summary = "The RMS of acceleration in one band, against a threshold from a trial cut",
            .features = {"rms", "feed_percent"},
            .create = createBand,
            .roles = {{"Acceleration", {"acc", "accel", "acceleration", "ax", "ay", "az"}}},
            .keys = {{bandLowKey, "Band from", "Hz", 6000.0, 1.0, maxRateHz / 2.0},
                     {bandHighKey, "Band to", "Hz", 7000.0, 1.0, maxRateHz / 2.0},
                     {bandThresholdKey, "RMS threshold", "", std::nullopt, leastThreshold, mostThreshold},
                     // Below half the feed, a tool tends to rub rather than cut.
                     {leastFeedKey, "Lowest feed", "%", 50.0, 1.0, 100.0},
                     {mostFeedKey, "Highest feed", "%", 100.0, 100.0, 200.0}},
            .adviceKind = AdviceKind::Feed,
            .decide = decideBand,
            .fit = fitBand,
            .longestPause = longestPause};
}

} // namespace chatter
