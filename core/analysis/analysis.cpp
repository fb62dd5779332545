#include "core/analysis/analysis.h"

#include "core/analysis/method_log.h"
#include "core/base/error.h"
#include "core/base/units.h"
#include "core/detect/channel_roles.h"
#include "core/detect/channel_screen.h"
#include "core/detect/loss_bridge.h"
#include "core/detect/signal_fault.h"
#include "core/session/frame_ranges.h"
#include "core/wording/detect.h"
#include "core/wording/run.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

void checkSpeed(std::optional<double> speedRpm, std::string_view what) {
    if (speedRpm && !(*speedRpm >= minSpeedRpm && *speedRpm <= maxSpeedRpm)) {
        throw UsageError(
            fmt::format("the {} is {} rpm; give {} to {} rpm", what, *speedRpm, minSpeedRpm, maxSpeedRpm));
    }
}

void check(const CutConditions& conditions) {
    checkSpeed(conditions.speedRpm, "spindle speed");
    if (conditions.teeth && (*conditions.teeth < 1 || *conditions.teeth > maxTeeth)) {
        throw UsageError(
            fmt::format("the number of teeth is {}; give 1 (turning) to {}", *conditions.teeth, maxTeeth));
    }
}

void check(const SpeedLimits& limits) {
    checkSpeed(limits.minRpm, "lowest speed");
    checkSpeed(limits.maxRpm, "highest speed");
    for (const double speedRpm : limits.speedsRpm) {
        checkSpeed(speedRpm, "speed in the machine's list");
    }
    if (limits.minRpm && limits.maxRpm && *limits.minRpm > *limits.maxRpm) {
        throw UsageError(fmt::format("the lowest speed, {} rpm, is above the highest, {} rpm", *limits.minRpm,
                                     *limits.maxRpm));
    }
}

/// The first frame from `from` on with a missing value in any channel, or the block's length.
std::size_t firstMissing(const Block& block, std::size_t from) {
    std::size_t end = block.frames();
    for (std::size_t channel = 0; channel < block.channels(); ++channel) {
        const std::span<const double> values = block.channel(channel).subspan(from, end - from);
        const auto missing = std::ranges::find_if(values, [](double value) { return !std::isfinite(value); });
        end = from + static_cast<std::size_t>(missing - values.begin());
    }
    return end;
}

void withholdVerdict(Reading& reading) {
    reading = {.time = reading.time,
               .fault = reading.fault,
               .reason = say::rateTooLow(),
               .reasonCode = "rate-too-low",
               .features = std::move(reading.features),
               .spectrum = std::move(reading.spectrum)};
}

/// One method on its own channels, and so with its own gaps.
class MethodRun {
public:
    MethodRun(const StreamInfo& stream, const DetectorChoice& choice, const AnalysisSettings& settings)
        : method_(&detectorMethod(choice.method)),
          rateHz_(stream.rateHz),
          channels_(channelsFor(*method_, stream, choice.channels)),
          takesAll_(method_->roles.empty() && choice.channels.empty()),
          tuning_(tuningOf(*method_, settings.profile)) {
        StreamInfo chosen{.rateHz = stream.rateHz};
        for (const std::size_t index : channels_) {
            chosen.channels.push_back(stream.channels[index]);
        }
        detector_ = method_->create(chosen, knownConditions(settings), tuning_);
        if (takesAll_ && chosen.channels.size() > 1) {
            screen_.emplace(chosen);
        }
        if (method_->bridgesLosses) {
            bridge_.emplace(rateHz_);
        }
    }

    AnalysisStep push(const Block& block, const AnalysisSettings& settings) {
        const std::optional<double> givenRpm = settings.conditions.speedRpm;
        AnalysisStep step;
        Block some = !takesAll_ ? block.select(channels_) : screen_ ? block : Block();
        if (screen_) {
            screen_->apply(some);
        }
        const Block& chosen = takesAll_ && !screen_ ? block : some;
        for (std::size_t start = 0; start < chosen.frames();) {
            const std::size_t end = firstMissing(chosen, start);
            if (end - start == chosen.frames()) {
                analyse(chosen, step);
            } else if (end > start) {
                analyse(chosen.slice(start, end - start), step);
            }
            start = end + 1;
        }
        seenEnd_ = block.endIndex();
        for (Reading& reading : step.readings) {
            if (givenRpm && rateHz_ * secondsPerMinute < fewestSamplesPerRevolution * *givenRpm &&
                reading.fault != SignalFault::NoSignal) {
                withholdVerdict(reading);
            }
            log_.add(reading, givenRpm, settings.guidance.depth);
        }
        return step;
    }

    void setLeftOut(const std::vector<FrameRange>& ranges) { leftOut_ = ranges; }

    void setConditions(const CutConditions& conditions) { detector_->setConditions(conditions); }

    void forgetCuts() { log_.forgetCuts(); }

    void setProfile(const Profile& profile) {
        if (Tuning tuning = tuningOf(*method_, profile); tuning != tuning_) {
            detector_->setTuning(tuning);
            tuning_ = std::move(tuning);
        }
    }

    [[nodiscard]] const std::vector<std::size_t>& channels() const { return channels_; }

    [[nodiscard]] std::vector<std::string> ignoredChannels() const {
        return screen_ ? screen_->ignoredNow() : std::vector<std::string>();
    }

    [[nodiscard]] std::optional<ChatteringCut> cutToAdvise(const AnalysisSettings& settings) const {
        return log_.cutToAdvise(settings);
    }

    [[nodiscard]] AnalysisSummary summary(const AnalysisSettings& settings,
                                          const std::stop_token& stop) const {
        AnalysisSummary summary = log_.summary(settings, stop);
        MethodTally all = tally();
        summary.samples = analysed_;
        summary.lostSamples = seenEnd_ - analysed_ - framesIn(partsWithin(leftOut_, {0, seenEnd_}));
        summary.findings = std::move(all.findings);
        summary.ignoredChannels = std::move(all.ignoredChannels);
        return summary;
    }

    [[nodiscard]] std::int64_t analysed() const { return analysed_; }

    [[nodiscard]] MethodTally tally() const {
        MethodTally all{detector_->findings(),
                        screen_ ? screen_->ignoredThroughout() : std::vector<std::string>()};
        all.findings.resize(method_->findings.size());
        return all;
    }

private:
    void analyse(const Block& whole, AnalysisStep& step) {
        const double start = static_cast<double>(whole.firstIndex()) / rateHz_;
        const FrameRange jump{analysedEnd_, whole.firstIndex()};
        const std::vector<FrameRange> lost = partsBetween(leftOut_, jump);
        for (const FrameRange& range : lost) {
            step.gaps.push_back({range.first, range.end - range.first});
        }
        if (const std::optional<Block> filling = bridge_ ? bridge_->before(whole) : std::nullopt) {
            detector_->push(*filling, step.readings);
        } else if (framesIn(lost) < jump.end - jump.first) {
            step.readings.push_back({.time = static_cast<double>(jump.first) / rateHz_,
                                     .reason = say::stretchLeftOut(),
                                     .reasonCode = std::string(leftOutCode),
                                     .features = Features(method_->features.size())});
        } else if (!lost.empty() && start - judgedAt_ > method_->longestPause) {
            step.readings.push_back({.time = start,
                                     .fault = SignalFault::LostData,
                                     .reason = say::samplesAreMissing(),
                                     .reasonCode = "lost-data",
                                     .features = Features(method_->features.size())});
        }
        const std::size_t before = step.readings.size();
        detector_->push(whole, step.readings);
        if (step.readings.size() > before) {
            judgedAt_ = step.readings.back().time;
        }
        analysed_ += static_cast<std::int64_t>(whole.frames());
        analysedEnd_ = whole.endIndex();
    }

    const DetectorMethod* method_;
    double judgedAt_ = 0.0; ///< the time of the detector's last reading
    double rateHz_;
    std::vector<std::size_t> channels_;
    bool takesAll_; ///< as they come, which spares a copy of each block
    Tuning tuning_;
    std::unique_ptr<Detector> detector_;
    std::optional<ChannelScreen> screen_; ///< unless the user has chosen the channels
    std::optional<LossBridge> bridge_;
    MethodLog log_{*method_};
    std::int64_t analysed_ = 0;
    std::int64_t analysedEnd_ = 0; ///< the index after the last whole frame
    std::int64_t seenEnd_ = 0;
    std::vector<FrameRange> leftOut_;
};

} // namespace

struct Analysis::State {
    AnalysisSettings settings;
    std::vector<MethodRun> runs; ///< the main method's, then those beside it

    [[nodiscard]] std::span<MethodRun> beside() { return std::span(runs).subspan(1); }

    template <typename Value>
    void set(Value AnalysisSettings::* setting, const Value& value) {
        const CutConditions before = knownConditions(settings);
        settings.*setting = value;
        if (const CutConditions now = knownConditions(settings); now != before) {
            for (MethodRun& run : runs) {
                run.setConditions(now);
            }
        }
    }

    void tune(const Profile& profile) {
        for (MethodRun& run : runs) {
            run.setProfile(profile);
        }
    }
};

Analysis::Analysis(const StreamInfo& stream, const AnalysisSettings& settings)
    : state_(std::make_unique<State>()) {
    check(settings.conditions);
    check(settings.limits);
    state_->settings = settings;
    for (const DetectorChoice& choice : allChoices(settings)) {
        state_->runs.emplace_back(stream, choice, settings);
    }
}

Analysis::Analysis(Analysis&&) noexcept = default;
Analysis& Analysis::operator=(Analysis&&) noexcept = default;
Analysis::~Analysis() = default;

void Analysis::setLeftOut(const std::vector<FrameRange>& ranges) {
    for (MethodRun& run : state_->runs) {
        run.setLeftOut(ranges);
    }
}

AnalysisStep Analysis::push(const Block& block) {
    AnalysisStep step = state_->runs.front().push(block, state_->settings);
    for (MethodRun& run : state_->beside()) {
        step.beside.push_back(run.push(block, state_->settings).readings);
    }
    return step;
}

void Analysis::setConditions(const CutConditions& conditions) {
    check(conditions);
    state_->set(&AnalysisSettings::conditions, conditions);
}

void Analysis::setLimits(const SpeedLimits& limits) {
    check(limits);
    state_->settings.limits = limits;
}

void Analysis::setGuidance(const Guidance& guidance) {
    if (guidance.toolChanges != state_->settings.guidance.toolChanges) {
        std::ranges::for_each(state_->runs, &MethodRun::forgetCuts);
    }
    state_->set(&AnalysisSettings::guidance, guidance);
}

void Analysis::setProfile(const Profile& profile) {
    try {
        state_->tune(profile);
    } catch (const UsageError&) {
        state_->tune(state_->settings.profile);
        throw;
    }
    state_->settings.profile = profile;
}

CutConditions Analysis::conditions() const {
    return knownConditions(state_->settings);
}

const std::vector<std::size_t>& Analysis::channels() const {
    return state_->runs.front().channels();
}

std::vector<std::string> Analysis::ignoredChannels() const {
    return state_->runs.front().ignoredChannels();
}

std::vector<std::int64_t> Analysis::analysedFrames() const {
    std::vector<std::int64_t> frames;
    std::ranges::transform(state_->runs, std::back_inserter(frames), &MethodRun::analysed);
    return frames;
}

std::vector<MethodTally> Analysis::tallies() const {
    std::vector<MethodTally> all;
    std::ranges::transform(state_->runs, std::back_inserter(all), &MethodRun::tally);
    return all;
}

std::optional<ChatteringCut> Analysis::cutToAdvise() const {
    return state_->runs.front().cutToAdvise(state_->settings);
}

AnalysisSummary Analysis::summary(const std::stop_token& stop) const {
    AnalysisSummary summary = state_->runs.front().summary(state_->settings, stop);
    for (const MethodRun& run : state_->beside()) {
        summary.beside.push_back(run.summary(state_->settings, stop));
    }
    return summary;
}

} // namespace chatter
