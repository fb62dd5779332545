#include "core/detect/analysis.h"

#include "core/base/error.h"
#include "core/detect/verdict_log.h"
#include "core/signal/channel_choice.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

// Advice outlasts the pass that chattered, and goes once a cut has been stable for this long.
constexpr double adviceQuietTime = 1.0;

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

} // namespace

struct Analysis::State {
    double rateHz = 0.0;
    AnalysisSettings settings;
    std::vector<std::size_t> channels;
    std::size_t featureCount = 0;
    std::unique_ptr<Detector> detector;
    VerdictLog log;
    std::vector<double> triedRpm;
    std::optional<double> chatterRpm; ///< the given speed during the last chatter
    std::int64_t analysed = 0;
    std::int64_t analysedEnd = 0; ///< the index after the last whole frame
    std::int64_t seenEnd = 0;

    void analyse(const Block& whole, AnalysisStep& step) {
        const std::size_t first = step.readings.size();
        if (whole.firstIndex() > analysedEnd) {
            step.gaps.push_back({analysedEnd, whole.firstIndex() - analysedEnd});
            step.readings.push_back({.time = static_cast<double>(whole.firstIndex()) / rateHz,
                                     .fault = SignalFault::LostData,
                                     .reason = "Samples are missing.",
                                     .features = std::vector<std::optional<double>>(featureCount)});
        }
        detector->push(whole, step.readings);
        analysed += static_cast<std::int64_t>(whole.frames());
        analysedEnd = whole.endIndex();
        for (const Reading& reading : std::span(step.readings).subspan(first)) {
            note(reading);
        }
    }

    void note(const Reading& reading) {
        const bool wasChattering = log.chattering();
        log.add(reading);
        if (!log.chattering()) {
            return;
        }
        chatterRpm = settings.conditions.speedRpm;
        const std::optional<double> speedRpm = reading.speedRpm ? reading.speedRpm : chatterRpm;
        if (!wasChattering && speedRpm) {
            triedRpm.push_back(*speedRpm);
        }
    }

    [[nodiscard]] CutConditions conditions() const {
        CutConditions known = settings.conditions;
        if (!known.teeth && settings.guidance.adviser) {
            known.teeth = settings.guidance.adviser->teeth();
        }
        return known;
    }

    template <typename Value>
    void set(Value AnalysisSettings::* setting, const Value& value) {
        const CutConditions before = conditions();
        settings.*setting = value;
        if (conditions() != before) {
            detector->setConditions(conditions());
        }
    }

    [[nodiscard]] std::optional<ChatteringCut> cutOf(const LoggedEpisode& logged) const {
        if (!logged.episode.chatterHz) {
            return std::nullopt;
        }
        const std::optional<double> givenRpm = chatterRpm ? chatterRpm : settings.conditions.speedRpm;
        return ChatteringCut{*logged.episode.chatterHz, logged.speedRpm ? logged.speedRpm : givenRpm,
                             conditions().teeth,        settings.guidance.depth,
                             settings.limits,           triedRpm};
    }
};

Analysis::Analysis(const StreamInfo& stream, const AnalysisSettings& settings)
    : state_(std::make_unique<State>()) {
    check(settings.conditions);
    check(settings.limits);
    const DetectorMethod& method = detectorMethod(settings.method);
    state_->rateHz = stream.rateHz;
    state_->settings = settings;
    state_->channels = chooseChannels(stream, settings.channels);
    state_->featureCount = method.features.size();
    StreamInfo chosen{.rateHz = stream.rateHz};
    for (const std::size_t index : state_->channels) {
        chosen.channels.push_back(stream.channels[index]);
    }
    state_->detector = method.create(chosen, state_->conditions(), tuningOf(method, settings.profile));
}

Analysis::Analysis(Analysis&&) noexcept = default;
Analysis& Analysis::operator=(Analysis&&) noexcept = default;
Analysis::~Analysis() = default;

AnalysisStep Analysis::push(const Block& block) {
    AnalysisStep step;
    const bool all = state_->settings.channels.empty();
    const Block some = all ? Block() : block.select(state_->channels);
    const Block& chosen = all ? block : some;
    for (std::size_t start = 0; start < chosen.frames();) {
        const std::size_t end = firstMissing(chosen, start);
        if (end - start == chosen.frames()) {
            state_->analyse(chosen, step);
        } else if (end > start) {
            state_->analyse(chosen.slice(start, end - start), step);
        }
        start = end + 1;
    }
    state_->seenEnd = block.endIndex();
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
    state_->set(&AnalysisSettings::guidance, guidance);
}

CutConditions Analysis::conditions() const {
    return state_->conditions();
}

const std::vector<std::size_t>& Analysis::channels() const {
    return state_->channels;
}

std::optional<ChatteringCut> Analysis::cutToAdvise() const {
    const VerdictLog& log = state_->log;
    if (log.episodes().empty() || log.quietTime() >= adviceQuietTime) {
        return std::nullopt;
    }
    return state_->cutOf(log.episodes().back());
}

AnalysisSummary Analysis::summary(const std::stop_token& stop) const {
    AnalysisSummary summary = state_->log.summary();
    const LoggedEpisode* longest = state_->log.longestEpisode();
    if (const std::optional<ChatteringCut> cut = longest ? state_->cutOf(*longest) : std::nullopt) {
        summary.advice = adviceFor(*cut, state_->settings.guidance.adviser.get(), stop);
    }
    summary.samples = state_->analysed;
    summary.lostSamples = state_->seenEnd - state_->analysed;
    return summary;
}

} // namespace chatter
