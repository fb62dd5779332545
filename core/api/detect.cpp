#include "bridge.h"
#include "core/advise/learning_adviser.h"
#include "core/analysis/replay.h"
#include "core/base/units.h"
#include "core/calibrate/profile_file.h"
#include "core/recordings/format_table.h"

#include <chatterscope/detect.h>
#include <fmt/core.h>

#include <algorithm>

namespace chatterscope {
namespace {

Verdict fromCore(chatter::CutState state) {
    switch (state) {
    case chatter::CutState::NoCut:
        return Verdict::NoCut;
    case chatter::CutState::Stable:
        return Verdict::Stable;
    case chatter::CutState::Chatter:
        return Verdict::Chatter;
    case chatter::CutState::Unknown:
        break;
    }
    return Verdict::Unknown;
}

Detection fromCore(const chatter::AnalysisSummary& summary) {
    Detection detection{.verdict = fromCore(summary.verdict),
                        .reason = english(summary.reason),
                        .speedRpm = summary.speedRpm,
                        .chatterHz = summary.chatterHz,
                        .speedsRpm = summary.advice ? summary.advice->speedsRpm : std::vector<double>(),
                        .lostSamples = summary.lostSamples,
                        .ignoredChannels = summary.ignoredChannels,
                        .reasonCode = summary.reasonCode,
                        .adviceCode = summary.advice ? summary.advice->code : std::string()};
    for (const chatter::Episode& episode : summary.episodes) {
        detection.episodes.push_back({episode.start, episode.alarm, episode.end, episode.chatterHz});
    }
    return detection;
}

chatter::AnalysisSettings toCore(const DetectOptions& options) {
    chatter::AnalysisSettings settings{.method = options.method,
                                       .channels = options.channels,
                                       .conditions = {options.speedRpm, options.teeth, options.cutting},
                                       .limits = {options.minRpm, options.maxRpm, options.speedsRpm}};
    if (options.setup) {
        settings.guidance.adviser = chatter::makeAdviser(SetupAccess::of(*options.setup));
    }
    if (options.depthMm) {
        settings.guidance.depth = *options.depthMm * chatter::millimetre;
    }
    if (!options.profile.empty()) {
        settings.profile = chatter::loadProfile(options.profile);
    }
    return settings;
}

chatter::StreamInfo streamOf(double rateHz, const std::vector<Channel>& channels) {
    if (!(rateHz > 0.0 && rateHz <= chatter::maxRateHz)) {
        throw UsageError(fmt::format("The rate must be above 0 and at most {:.0f} Hz, not {:g}.",
                                     chatter::maxRateHz, rateHz));
    }
    if (channels.empty() || channels.size() > chatter::maxChannels) {
        throw UsageError(
            fmt::format("Give 1 to {} channels, not {}.", chatter::maxChannels, channels.size()));
    }
    chatter::StreamInfo stream{.rateHz = rateHz};
    for (const Channel& channel : channels) {
        const std::string name =
            channel.name.empty() ? std::to_string(stream.channels.size() + 1) : channel.name;
        stream.channels.push_back({name, channel.unit, channel.fullScale});
    }
    return stream;
}

chatter::Block blockOf(const Samples& samples, std::size_t channels) {
    if (samples.channels.size() != channels) {
        throw UsageError(fmt::format("The samples have {} channels, and the detector {}.",
                                     samples.channels.size(), channels));
    }
    chatter::Block block(samples.firstIndex, channels, samples.channels.front().size());
    for (std::size_t channel = 0; channel < channels; ++channel) {
        if (samples.channels[channel].size() != block.frames()) {
            throw UsageError(fmt::format("Channel {} has {} samples, and channel 1 has {}.", channel + 1,
                                         samples.channels[channel].size(), block.frames()));
        }
        std::ranges::copy(samples.channels[channel], block.channel(channel).begin());
    }
    return block;
}

} // namespace

Detection detect(const std::filesystem::path& file, const DetectOptions& options,
                 const ReadOptions& reading) {
    return translated([&] {
        const auto reader = chatter::openRecording(file, toCore(reading));
        chatter::Replay replay(reader->info(), chatter::storedSettingsOf(file), toCore(options));
        while (const std::optional<chatter::Block> block = reader->read(framesRead)) {
            replay.push(*block);
        }
        Detection detection = fromCore(replay.analysis().summary());
        std::ranges::copy(reader->leftOutColumns(), std::back_inserter(detection.ignoredChannels));
        detection.warnings = reader->takeWarnings();
        return detection;
    });
}

struct Detector::State {
    chatter::Analysis analysis;
    std::size_t channels = 0;
    std::int64_t nextIndex = 0;
    Verdict now = Verdict::Unknown;
};

Detector::Detector(double rateHz, const std::vector<Channel>& channels, const DetectOptions& options)
    : state_(translated([&] {
          return std::make_unique<State>(
              State{{streamOf(rateHz, channels), toCore(options)}, channels.size()});
      })) {}

Detector::Detector(Detector&&) noexcept = default;
Detector& Detector::operator=(Detector&&) noexcept = default;
Detector::~Detector() = default;

Verdict Detector::push(const Samples& samples) {
    const chatter::Block block = blockOf(samples, state_->channels);
    if (block.frames() == 0) {
        return state_->now;
    }
    if (block.firstIndex() < state_->nextIndex) {
        throw UsageError(
            fmt::format("The samples start at index {}, before the next one, {}. Set firstIndex.",
                        block.firstIndex(), state_->nextIndex));
    }
    const chatter::AnalysisStep step = translated([&] { return state_->analysis.push(block); });
    state_->nextIndex = block.endIndex();
    if (!step.readings.empty()) {
        state_->now = fromCore(step.readings.back().state);
    }
    return state_->now;
}

Detection Detector::result() const {
    return translated([&] { return fromCore(state_->analysis.summary()); });
}

} // namespace chatterscope
