#include "core/coefficients/steady_force.h"

#include "core/base/error.h"
#include "core/base/gravity.h"
#include "core/base/statistics.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/recordings/format_table.h"
#include "core/signal/channel_choice.h"

#include <Eigen/Core>
#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

using Eigen::Vector3d;

/// A stretch holds whole revolutions, and lasts about this long if a revolution is shorter.
constexpr double stretchSeconds = 0.02;
constexpr double stretchSecondsWithoutSpeed = 0.05;
/// Beside the cut's, the ripple or the force of air is less than this share.
constexpr double airShare = 0.35;

struct Stretch {
    double time = 0.0; ///< of its middle
    Vector3d mean = Vector3d::Zero();
    double ripple = 0.0; ///< the RMS about that
};

std::vector<std::size_t> forceChannels(const StreamInfo& stream, const ForceRecording& recording) {
    std::vector<std::size_t> found;
    for (const std::string_view axis : {"fx", "fy", "fz"}) {
        const auto channel = std::ranges::find(stream.channels, axis,
                                               [](const Channel& each) { return lowerCase(each.name); });
        if (channel != stream.channels.end()) {
            found.push_back(static_cast<std::size_t>(channel - stream.channels.begin()));
        }
    }
    if (found.size() < 2 || !recording.channels.empty()) {
        found = chooseChannels(stream, recording.channels);
    }
    if (found.size() < 2 || found.size() > 3) {
        throw Error(fmt::format("{}: name its two or three forces in a column channels; it has {}",
                                recording.file.string(), listChannels(stream.channels)));
    }
    return found;
}

double newtonsPer(const Channel& channel, const ForceRecording& recording) {
    constexpr std::pair<std::string_view, double> units[] = {
        {"", 1.0}, {"n", 1.0}, {"kn", 1e3}, {"lbf", poundForce}, {"kgf", standardGravity}};
    const auto* found =
        std::ranges::find(units, lowerCase(channel.unit), &std::pair<std::string_view, double>::first);
    if (found == std::end(units)) {
        throw Error(fmt::format("{}: the channel {} is in {}, which is no force; use N, kN, lbf or kgf",
                                recording.file.string(), channel.name, channel.unit));
    }
    return found->second;
}

/// Sums samples into stretches. One with a lost or missing sample is left out.
class Stretches {
public:
    Stretches(double rateHz, std::optional<double> speedRpm) : rateHz_(rateHz) {
        const double turn = speedRpm ? 1.0 / spindleHz(*speedRpm) : stretchSecondsWithoutSpeed;
        samples_ = std::max(2.0, rateHz * turn * std::ceil(stretchSeconds / turn - 1e-9));
    }

    void add(std::int64_t index, const Vector3d& force) {
        if (const double number = std::floor((static_cast<double>(index) + 0.5) / samples_);
            number != number_) {
            close();
            number_ = number;
        }
        if (force.allFinite()) {
            sum_ += force;
            squares_ += force.squaredNorm();
            ++count_;
        }
    }

    std::vector<Stretch> take() {
        close();
        return std::move(found_);
    }

private:
    void close() {
        if (count_ > samples_ - 1.0) {
            const Vector3d mean = sum_ / count_;
            found_.push_back({(number_ + 0.5) * samples_ / rateHz_, mean,
                              std::sqrt(std::max(0.0, squares_ / count_ - mean.squaredNorm()))});
        }
        sum_.setZero();
        squares_ = 0.0;
        count_ = 0.0;
    }

    double rateHz_;
    double samples_ = 0.0;
    double number_ = 0.0;
    double count_ = 0.0;
    Vector3d sum_ = Vector3d::Zero();
    double squares_ = 0.0;
    std::vector<Stretch> found_;
};

std::vector<Stretch> stretchesOf(const ForceRecording& recording, SteadyForce& result,
                                 const std::stop_token& stop) {
    constexpr std::size_t blockFrames = 4096;
    const std::unique_ptr<Reader> reader = openRecording(recording.file, {.rateHz = recording.rateHz});
    const std::vector<std::size_t> channels = forceChannels(reader->info(), recording);
    std::vector<double> scales;
    for (const std::size_t channel : channels) {
        scales.push_back(newtonsPer(reader->info().channels[channel], recording));
    }
    Stretches stretches(reader->info().rateHz, recording.speedRpm);
    for (auto block = reader->read(blockFrames); block && !stop.stop_requested();
         block = reader->read(blockFrames)) {
        for (std::size_t frame = 0; frame < block->frames(); ++frame) {
            Vector3d force = Vector3d::Zero();
            for (std::size_t axis = 0; axis < channels.size(); ++axis) {
                force[static_cast<Eigen::Index>(axis)] = scales[axis] * block->channel(channels[axis])[frame];
            }
            stretches.add(block->firstIndex() + static_cast<std::int64_t>(frame), force);
        }
    }
    result.axes = channels.size();
    result.warnings = reader->takeWarnings();
    return stretches.take();
}

template <typename Measure>
double quantileOf(std::span<const Stretch> stretches, double share, const Measure& measure) {
    std::vector<double> values(stretches.size());
    std::ranges::transform(stretches, values.begin(), measure);
    return quantile(values, share);
}

/// The air with which these begin, short of the first touch of the work.
std::vector<Stretch> leadingAir(std::span<const Stretch> stretches) {
    constexpr double upper = 0.95;
    constexpr double drifted = 0.15;
    constexpr double kept = 0.8;
    const Stretch& first = stretches.front();
    const double ripple = quantileOf(stretches, upper, [](const Stretch& each) { return each.ripple; });
    const double force = quantileOf(stretches, upper, [](const Stretch& each) { return each.mean.norm(); });
    const double step =
        quantileOf(stretches, upper, [&](const Stretch& each) { return (each.mean - first.mean).norm(); });
    const bool quiet = first.ripple < airShare * ripple;
    if (!quiet && first.mean.norm() >= airShare * force) {
        return {};
    }
    const auto end = std::ranges::find_if(stretches, [&](const Stretch& each) {
        return (each.mean - first.mean).norm() > drifted * step ||
               (quiet && each.ripple > std::lerp(first.ripple, ripple, drifted));
    });
    const auto count = static_cast<std::ptrdiff_t>(kept * static_cast<double>(end - stretches.begin()));
    return {stretches.begin(), stretches.begin() + count};
}

Stretch meanOf(std::span<const Stretch> stretches) {
    Stretch mean;
    for (const Stretch& each : stretches) {
        mean.time += each.time / static_cast<double>(stretches.size());
        mean.mean += each.mean / static_cast<double>(stretches.size());
    }
    return mean;
}

/// Takes out the straight line through the air at both ends. Returns at how many ends there is air.
int takeOutZero(std::vector<Stretch>& stretches) {
    const std::vector<Stretch> before = leadingAir(stretches);
    const std::vector<Stretch> after = leadingAir(std::vector(stretches.rbegin(), stretches.rend()));
    const Stretch early = meanOf(before.empty() ? after : before);
    const Stretch late = meanOf(after.empty() ? before : after);
    const Vector3d drift = late.time > early.time
                               ? Vector3d((late.mean - early.mean) / (late.time - early.time))
                               : Vector3d::Zero();
    for (Stretch& each : stretches) {
        each.mean -= early.mean + drift * (each.time - early.time);
    }
    return (before.empty() ? 0 : 1) + (after.empty() ? 0 : 1);
}

/// Those whose force is the cut's usual one, which leaves out entry and exit.
std::vector<Stretch> steadyPart(std::vector<Stretch> stretches) {
    constexpr double leastScatter = 0.01;
    constexpr double scatters = 3.0;
    const double strong = quantileOf(stretches, 0.95, [](const Stretch& each) { return each.mean.norm(); });
    std::erase_if(stretches, [&](const Stretch& each) { return each.mean.norm() < strong / 2.0; });
    Vector3d usual;
    for (Eigen::Index axis = 0; axis < 3; ++axis) {
        usual[axis] = quantileOf(stretches, 0.5, [axis](const Stretch& each) { return each.mean[axis]; });
    }
    const auto away = [&](const Stretch& each) { return (each.mean - usual).norm(); };
    const double most = std::max(leastScatter * usual.norm(), scatters * quantileOf(stretches, 0.5, away));
    std::erase_if(stretches, [&](const Stretch& each) { return away(each) > most; });
    return stretches;
}

} // namespace

SteadyForce steadyForce(const ForceRecording& recording, const std::stop_token& stop) {
    constexpr double mostUnsteadiness = 0.1;
    const std::string name = recording.file.string();
    SteadyForce result;
    std::vector<Stretch> stretches = stretchesOf(recording, result, stop);
    if (stretches.empty()) {
        throw Error(name + ": it holds no whole revolution without a missing sample");
    }
    const int airyEnds = takeOutZero(stretches);
    result.withoutAir = airyEnds == 0;
    if (airyEnds == 1) {
        result.warnings.push_back(
            name + ": there is air at one end only, so the offset is taken out, but not the drift");
    }
    if (const std::optional<Interval> given = recording.stretch) {
        std::erase_if(stretches,
                      [&](const Stretch& each) { return each.time < given->low || each.time > given->high; });
        if (stretches.empty()) {
            throw Error(
                name +
                ": it holds no whole revolution between from_s and to_s, which count from its first sample");
        }
    } else {
        stretches = steadyPart(std::move(stretches));
    }
    const Vector3d mean = meanOf(stretches).mean;
    if (quantileOf(stretches, 0.5, [&](const Stretch& each) { return (each.mean - mean).norm(); }) >
        mostUnsteadiness * mean.norm()) {
        result.warnings.push_back(
            name + ": the force is not steady; check that it holds one cut, or give from_s and to_s");
    }
    result.force = {mean.x(), mean.y(), mean.z()};
    return result;
}

} // namespace chatter
