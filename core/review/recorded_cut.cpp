#include "core/review/recorded_cut.h"

#include "core/analysis/replay.h"
#include "core/base/statistics.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// The last of `entries` that is not after `when`, or else the first.
template <typename Entry, typename Time>
const Entry* holdingAt(const std::vector<Entry>& entries, Time when, Time Entry::* time) {
    const auto after = std::ranges::upper_bound(entries, when, {}, time);
    return entries.empty() ? nullptr : &*(after == entries.begin() ? after : after - 1);
}

std::optional<double> measuredSpeed(const Session& session, double time) {
    constexpr double nearby = 1.0; // s: longer than any detector's hop
    constexpr std::size_t mostReadings = 256;
    const std::vector<DetectorRun> runs = session.runs();
    if (runs.empty()) {
        return std::nullopt;
    }
    std::vector<Reading> readings =
        session.readings(runs.front().id, time - nearby, time + nearby, mostReadings);
    std::erase_if(readings, [](const Reading& reading) { return !reading.speedRpm; });
    const auto nearest = std::ranges::min_element(
        readings, {}, [time](const Reading& reading) { return std::abs(reading.time - time); });
    return nearest == readings.end() ? runs.front().summary.speedRpm : nearest->speedRpm;
}

Observation cutWith(const AnalysisSettings& settings) {
    return {.speedRpm = settings.conditions.speedRpm,
            .depth = settings.guidance.depth,
            .teeth = settings.conditions.teeth};
}

/// A run's settings hold the session's first conditions too. Only those that differ from them were given.
void overrule(Observation& cut, const AnalysisSettings& run, const AnalysisSettings& first) {
    const auto take = [](auto& value, const auto& given, const auto& recorded) {
        if (given && given != recorded) {
            value = given;
        }
    };
    take(cut.speedRpm, run.conditions.speedRpm, first.conditions.speedRpm);
    take(cut.teeth, run.conditions.teeth, first.conditions.teeth);
    take(cut.depth, run.guidance.depth, first.guidance.depth);
}

} // namespace

RecordedCuts::RecordedCuts(const Session& session, std::optional<DetectorRun> run)
    : session_(session), run_(std::move(run)), changes_(session.settings()), samples_(session.machine()) {}

Observation RecordedCuts::at(double time) const {
    Observation cut;
    if (const SettingsChange* change = holdingAt(changes_, indexAt(time), &SettingsChange::index)) {
        cut = cutWith(change->settings);
    } else if (const std::vector<DetectorRun> runs = session_.runs(); !runs.empty()) {
        cut = cutWith(runs.front().settings);
    }
    if (run_ && !run_->original) {
        overrule(cut, run_->settings, changes_.empty() ? AnalysisSettings() : changes_.front().settings);
    }
    if (const MachineSample* sample = holdingAt(samples_, time, &MachineSample::time)) {
        cut.feed = sample->state.feed;
        if (!cut.speedRpm) {
            cut.speedRpm = sample->state.speedRpm;
        }
    }
    if (!cut.speedRpm) {
        cut.speedRpm = measuredSpeed(session_, time);
    }
    return cut;
}

std::optional<double> RecordedCuts::toneWithin(double from, double to) const {
    constexpr std::size_t mostReadings = 256;
    const std::vector<DetectorRun> runs = run_ ? std::vector{*run_} : session_.runs();
    std::vector<double> tones;
    for (const Reading& reading :
         runs.empty() ? std::vector<Reading>() : session_.readings(runs.front().id, from, to, mostReadings)) {
        if (reading.chatterHz && reading.state == CutState::Chatter) {
            tones.push_back(*reading.chatterHz);
        }
    }
    return tones.empty() ? std::nullopt : std::optional(median(tones));
}

std::shared_ptr<const Setup> RecordedCuts::setupAt(double time) const {
    return StoredSettings(changes_).at(indexAt(time), {}).setup;
}

std::int64_t RecordedCuts::indexAt(double time) const {
    return std::llround(time * session_.header().stream.rateHz);
}

Observation cutAt(const Session& session, double time, const std::optional<DetectorRun>& run) {
    return RecordedCuts(session, run).at(time);
}

} // namespace chatter
