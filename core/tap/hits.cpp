#include "core/tap/hits.h"

#include "core/base/error.h"
#include "core/base/gravity.h"
#include "core/base/text.h"
#include "core/signal/channel_choice.h"
#include "core/tap/hit_check.h"
#include "core/tap/pulse.h"
#include "core/wording/tap.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

namespace chatter {
namespace {

constexpr double frameTime = 0.1;       // s over which offset and noise are taken: long beside any pulse
constexpr double reboundTime = 0.25;    // s within which a second pulse belongs to the same hit
constexpr double triggerNoise = 10.0;   // times the noise
constexpr double triggerShare = 0.03;   // of a hit: below it lie its ringing and the handling of the hammer
constexpr double nearFullScale = 0.99;  // a converter's highest code lies just below its full scale
constexpr double longestRecord = 2.1e6; // samples: the usual second at 2 MHz

/// The force's and the response's.
std::pair<std::size_t, std::size_t> channelsOf(const StreamInfo& stream, const TapSettings& settings) {
    const std::size_t count = stream.channels.size();
    if (count < 2) {
        throw UsageError("a tap test needs two channels, force and response, but there is only " +
                         listChannels(stream.channels));
    }
    const auto named = [&](const std::optional<std::string>& name) {
        return name ? chooseChannels(stream, {*name}).front() : count;
    };
    std::size_t force = named(settings.force);
    std::size_t response = named(settings.response);
    if (force == response && force < count) {
        throw UsageError("force and response must be different channels of " + listChannels(stream.channels));
    }
    for (const bool byUnit : {true, false}) {
        for (std::size_t i = 0; i < count; ++i) {
            const std::string& unit = stream.channels[i].unit;
            if (force == count && i != response && (!byUnit || newtonsPer(unit))) {
                force = i;
            } else if (response == count && i != force && (!byUnit || responseUnitNamed(unit))) {
                response = i;
            }
        }
    }
    return {force, response};
}

/// One channel's samples that may still be needed.
struct Track {
    std::size_t index = 0;
    Channel channel;
    double toSi = 1.0;
    std::vector<double> samples;
    bool varied = false;
    bool pulsed = false;

    /// Notes what the frame shows, for the diagnosis. Returns its rest and its largest departure from that.
    std::pair<Rest, double> survey(std::size_t begin, std::size_t end) {
        const std::span<const double> frame = std::span(samples).subspan(begin, end - begin);
        const Rest rest = restOf(frame);
        double peak = 0.0;
        for (const double value : frame) {
            peak = std::max(peak, std::abs(value - rest.offset));
        }
        varied = varied || peak > 0.0;
        pulsed = pulsed || peak > triggerNoise * rest.noise;
        return {rest, peak};
    }

    [[nodiscard]] std::vector<double> copy(std::size_t begin, std::size_t end) const {
        const auto part = std::span(samples).subspan(begin, end - begin);
        return {part.begin(), part.end()};
    }

    [[nodiscard]] bool atFullScale(std::span<const double> record) const {
        return channel.fullScale &&
               std::abs(record[peakIndex(record)]) >= nearFullScale * *channel.fullScale * toSi;
    }

    void append(const Block& block) {
        for (const double value : block.channel(index)) {
            samples.push_back(std::isfinite(value) ? value * toSi : std::nan(""));
        }
    }
};

/// Puts the channel's offset in place of missing values, and tells whether there were any.
bool fillMissing(std::vector<double>& record) {
    const auto missing = [](double value) { return std::isnan(value); };
    if (std::ranges::none_of(record, missing)) {
        return false;
    }
    std::ranges::replace_if(record, missing, restOf(record).offset);
    return true;
}

} // namespace

std::optional<double> newtonsPer(std::string_view unit) {
    static const std::map<std::string, double> units{
        {"n", 1.0}, {"newton", 1.0}, {"kn", 1e3}, {"lbf", poundForce}, {"kgf", standardGravity}};
    const auto found = units.find(lowerCase(trimmed(unit)));
    return found == units.end() ? std::nullopt : std::optional(found->second);
}

std::optional<ResponseUnit> responseUnitNamed(std::string_view name) {
    using enum ResponseUnit;
    static const std::map<std::string, ResponseUnit> units{{"m/s2", MetresPerSecondSquared},
                                                           {"m/s^2", MetresPerSecondSquared},
                                                           {"m/s**2", MetresPerSecondSquared},
                                                           {"m/s²", MetresPerSecondSquared},
                                                           {"m/s/s", MetresPerSecondSquared},
                                                           {"m/sec2", MetresPerSecondSquared},
                                                           {"m/sec^2", MetresPerSecondSquared},
                                                           {"g", G},
                                                           {"gn", G},
                                                           {"m/s", MetresPerSecond},
                                                           {"m/sec", MetresPerSecond},
                                                           {"m", Metres}};
    const auto found = units.find(lowerCase(trimmed(name)));
    return found == units.end() ? std::nullopt : std::optional(found->second);
}

struct HitFinder::State {
    double rateHz = 0.0;
    std::optional<double> trigger;
    int derivative = 2;
    Track force;
    Track response;
    // In samples.
    std::size_t preTrigger = 0;
    std::size_t length = 0;
    std::size_t frame = 0;
    std::size_t rebound = 0;

    std::int64_t firstIndex = 0;     ///< of the tracks, in the stream
    std::size_t scanned = 0;         ///< in the tracks
    std::optional<std::size_t> open; ///< the trigger of the hit that is being recorded
    double openPeak = 0.0;
    int goodHits = 0;
    double usualForce = 0.0;
    std::map<std::string, std::pair<int, Message>>
        rejections; ///< how often each was given, for the first few
    std::vector<Hit> done;
    std::vector<Message> warnings;

    void close(std::size_t end, bool lost);
    void scanFrame(std::size_t end);
    void scan();
    void flush(bool lost);
};

void HitFinder::State::close(std::size_t end, bool lost) {
    constexpr std::size_t mostReasons = 32;
    if (!open) {
        return;
    }
    const std::size_t start = *std::exchange(open, std::nullopt);
    const std::size_t begin = start - std::min(start, preTrigger);
    Hit hit{.time = (static_cast<double>(firstIndex) + static_cast<double>(start)) / rateHz,
            .rateHz = rateHz,
            .force = force.copy(begin, end),
            .response = response.copy(begin, end),
            .derivative = derivative};
    const bool forceMissing = fillMissing(hit.force);
    const bool responseMissing = fillMissing(hit.response);
    const HitContext context{.lostSamples = lost || forceMissing || responseMissing,
                             .forceAtFullScale = force.atFullScale(hit.force),
                             .responseAtFullScale = response.atFullScale(hit.response),
                             .cutShort = end < start + length,
                             .usualForce = usualForce};

    const double forceOffset = restOf(hit.force).offset;
    std::ranges::for_each(hit.force, [&](double& value) { value -= forceOffset; });
    const double peak = hit.force[peakIndex(hit.force)];
    std::ranges::for_each(hit.force, [&](double& value) { value *= std::copysign(1.0, peak); });
    hit.peakForce = std::abs(peak);
    const double responseOffset = meanOf(lastPart(hit.response, 2));
    std::ranges::for_each(hit.response, [&](double& value) { value -= responseOffset; });

    hit.rejection = rejectionOf(hit, context);
    if (hit.rejection.empty()) {
        usualForce += (hit.peakForce - usualForce) / ++goodHits;
    } else if (const std::string key = english(hit.rejection);
               rejections.size() < mostReasons || rejections.contains(key)) {
        ++rejections.try_emplace(key, 0, hit.rejection).first->second.first;
    }
    done.push_back(std::move(hit));
}

void HitFinder::State::scanFrame(std::size_t end) {
    // A last, short frame reaches back, so that a pulse is never most of it.
    const std::size_t begin = std::min(scanned, end - std::min(end, frame));
    const auto [rest, peak] = force.survey(begin, end);
    response.survey(begin, end);
    const double level =
        trigger.value_or(std::max(triggerNoise * rest.noise, triggerShare * std::max(peak, usualForce)));
    for (; scanned < end; ++scanned) {
        if (open && scanned >= *open + length) {
            close(scanned, false);
        }
        const double size = std::abs(force.samples[scanned] - rest.offset);
        if (!(size > level)) {
            continue;
        }
        if (open && scanned > *open + rebound + preTrigger && size > triggerShare * openPeak) {
            close(scanned - preTrigger, false);
        }
        openPeak = open ? std::max(openPeak, size) : size;
        open = open.value_or(scanned);
    }
}

void HitFinder::State::scan() {
    while (scanned + frame <= force.samples.size()) {
        scanFrame(scanned + frame);
    }
    const std::size_t needed = open.value_or(scanned);
    const std::size_t spare = needed - std::min(needed, std::max(preTrigger, frame));
    for (Track* track : {&force, &response}) {
        track->samples.erase(track->samples.begin(),
                             track->samples.begin() + static_cast<std::ptrdiff_t>(spare));
    }
    firstIndex += static_cast<std::int64_t>(spare);
    scanned -= spare;
    if (open) {
        *open -= spare;
    }
}

void HitFinder::State::flush(bool lost) {
    if (scanned < force.samples.size()) {
        scanFrame(force.samples.size());
    }
    close(scanned, lost);
    force.samples.clear();
    response.samples.clear();
    scanned = 0;
}

HitFinder::HitFinder(const StreamInfo& stream, const TapSettings& settings)
    : state_(std::make_unique<State>()) {
    if (!(settings.preTrigger >= 0.0 && settings.length * stream.rateHz >= 1.0 &&
          (settings.preTrigger + settings.length) * stream.rateHz <= longestRecord)) {
        throw UsageError(fmt::format("a hit's length must be above 0 and its pre-trigger not below 0, "
                                     "and together they may last {:.4g} s at this rate of {:.10g} Hz",
                                     longestRecord / stream.rateHz, stream.rateHz));
    }
    if (!(settings.trigger.value_or(1.0) > 0.0)) {
        throw UsageError("the trigger must be a force above 0 N");
    }
    State& state = *state_;
    const auto samples = [&](double time) {
        return static_cast<std::size_t>(std::ceil(time * stream.rateHz));
    };
    state.rateHz = stream.rateHz;
    state.trigger = settings.trigger;
    state.preTrigger = samples(settings.preTrigger);
    state.length = samples(settings.length);
    state.frame = samples(frameTime);
    state.rebound = samples(reboundTime);

    std::tie(state.force.index, state.response.index) = channelsOf(stream, settings);
    state.force.channel = stream.channels[state.force.index];
    state.response.channel = stream.channels[state.response.index];
    const auto assume = [&](const Channel& channel, const Message& what) {
        state.warnings.push_back(say::unitAssumed(
            channel.name, channel.unit.empty() ? say::statesNoUnit() : say::isInUnit(channel.unit), what));
    };
    const std::optional<double> newtons = newtonsPer(state.force.channel.unit);
    state.force.toSi = newtons.value_or(1.0);
    if (!newtons) {
        assume(state.force.channel, say::forceInNewtons());
    }
    const std::optional<ResponseUnit> unit =
        settings.responseUnit ? settings.responseUnit : responseUnitNamed(state.response.channel.unit);
    if (!unit) {
        assume(state.response.channel, say::accelerationInSi());
    } else if (unit == ResponseUnit::G) {
        state.response.toSi = standardGravity;
    } else if (unit == ResponseUnit::MetresPerSecond) {
        state.derivative = 1;
    } else if (unit == ResponseUnit::Metres) {
        state.derivative = 0;
    }
}

HitFinder::~HitFinder() = default;

std::vector<Hit> HitFinder::push(const Block& block) {
    State& state = *state_;
    if (block.firstIndex() != state.firstIndex + std::ssize(state.force.samples)) {
        state.flush(true);
        state.firstIndex = block.firstIndex();
    }
    state.force.append(block);
    state.response.append(block);
    state.scan();
    return std::exchange(state.done, {});
}

std::vector<Hit> HitFinder::finish() {
    state_->flush(false);
    return std::exchange(state_->done, {});
}

Message HitFinder::diagnosis() const {
    const State& state = *state_;
    if (state.goodHits > 0) {
        return {};
    }
    if (!state.rejections.empty()) {
        const auto commonest =
            std::ranges::max_element(state.rejections, [](const auto& one, const auto& other) {
                return one.second.first < other.second.first;
            });
        return commonest->second.second;
    }
    const std::string& name = state.force.channel.name;
    if (state.trigger && state.force.pulsed) {
        return say::belowTrigger(name, *state.trigger);
    }
    if (state.response.pulsed && !state.force.pulsed) {
        return say::onlyResponse(name);
    }
    if (state.response.varied && !state.force.varied) {
        return say::forceNeverChanges(name);
    }
    return say::noHitFound(name);
}

std::vector<Message> HitFinder::takeWarnings() {
    return std::exchange(state_->warnings, {});
}

} // namespace chatter
