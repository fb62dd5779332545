#include "core/review/stretch.h"

#include "core/analysis/replay.h"
#include "core/base/units.h"
#include "core/recordings/convert.h"
#include "core/review/marking.h"
#include "core/session/frame_ranges.h"
#include "core/signal/fft.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace chatter {
namespace {

constexpr std::int64_t stretchBlockFrames = 16384;
/// More than a plot has pixels for.
constexpr std::size_t mostReadings = 2000;

/// Takes the mean away, and makes missing values 0. Returns how many are not missing.
std::size_t centre(std::span<double> samples) {
    double sum = 0.0;
    std::size_t count = 0;
    for (const double sample : samples) {
        if (std::isfinite(sample)) {
            sum += sample;
            ++count;
        }
    }
    for (double& sample : samples) {
        sample = std::isfinite(sample) ? sample - sum / static_cast<double>(count) : 0.0;
    }
    return count;
}

/// By a Lanczos kernel, which also takes out what the lower of the two rates cannot carry.
std::vector<double> resampled(std::span<const double> samples, double stride) {
    constexpr double lobes = 8.0;
    constexpr double tableSteps = 512.0;
    std::vector<double> kernel{1.0};
    for (int index = 1; index <= static_cast<int>(lobes * tableSteps); ++index) {
        const double angle = pi * index / tableSteps;
        kernel.push_back(lobes * std::sin(angle) * std::sin(angle / lobes) / (angle * angle));
    }
    const double widening = std::max(1.0, stride);
    const auto size = static_cast<double>(samples.size());
    std::vector<double> result(static_cast<std::size_t>(size / stride));
    for (std::size_t index = 0; index < result.size(); ++index) {
        const double middle = static_cast<double>(index) * stride;
        const auto first = static_cast<std::size_t>(std::max(0.0, std::ceil(middle - lobes * widening)));
        const auto last = static_cast<std::size_t>(std::min(size - 1, middle + lobes * widening));
        for (std::size_t source = first; source <= last; ++source) {
            const double distance = std::abs(static_cast<double>(source) - middle) / widening;
            result[index] += samples[source] * kernel[static_cast<std::size_t>(distance * tableSteps)];
        }
    }
    return result;
}

/// The frame that lies `offset` frames into these parts, if they are laid end to end.
std::int64_t frameAmong(std::span<const FrameRange> parts, std::int64_t offset) {
    for (const FrameRange& part : parts) {
        if (offset < part.end - part.first) {
            return part.first + offset;
        }
        offset -= part.end - part.first;
    }
    return parts.empty() ? 0 : parts.back().end;
}

} // namespace

FrameRange framesBetween(const Session& session, double from, double to) {
    const auto frame = [&](double time) {
        return std::clamp<std::int64_t>(std::llround(time * session.header().stream.rateHz), 0,
                                        session.frames());
    };
    return {frame(from), frame(to)};
}

LineSpectrum meanSpectrum(const Session& session, std::size_t channel, FrameRange range) {
    constexpr double finestStepHz = 2.0;
    constexpr std::size_t shortestWindow = 32;
    constexpr std::size_t longestWindow = 65'536;
    constexpr std::int64_t mostWindows = 64;

    const double rateHz = session.header().stream.rateHz;
    const std::vector<FrameRange> kept = partsBetween(
        session.leftOut(), {std::max<std::int64_t>(range.first, 0), std::min(range.end, session.frames())});
    const std::int64_t frames = framesIn(kept);
    if (frames < std::int64_t{shortestWindow} || channel >= session.header().stream.channels.size()) {
        return {};
    }
    const std::size_t size =
        std::min(std::bit_floor(static_cast<std::size_t>(frames)),
                 std::clamp(std::bit_ceil(static_cast<std::size_t>(rateHz / finestStepHz)), shortestWindow,
                            longestWindow));
    const auto length = static_cast<std::int64_t>(size);
    const std::int64_t windows = std::min((2 * frames - 1) / length, mostWindows); // overlapping by half
    const std::vector<double> taper = hannWindow(size);
    RealFft fft(size);
    std::vector<double> power(size / 2 + 1);
    double used = 0.0;
    for (std::int64_t window = 0; window < windows; ++window) {
        const std::int64_t start =
            frameAmong(kept, (frames - length) * window / std::max<std::int64_t>(windows - 1, 1));
        const Block block = session.samples({start, start + length});
        const std::span<const double> samples = block.channel(channel);
        const double mean = std::reduce(samples.begin(), samples.end()) / static_cast<double>(size);
        if (!std::isfinite(mean)) {
            continue;
        }
        std::ranges::transform(samples, taper, fft.samples().begin(),
                               [mean](double sample, double weight) { return (sample - mean) * weight; });
        fft.forward();
        std::ranges::transform(power, fft.bins(), power.begin(),
                               [](double sum, std::complex<double> bin) { return sum + std::norm(bin); });
        used += 1.0;
    }
    if (used == 0.0) {
        return {};
    }
    LineSpectrum spectrum{.stepHz = rateHz / static_cast<double>(size)};
    for (const double sum : power) {
        // A sine's amplitude, under a Hann window.
        spectrum.amplitudes.push_back(
            static_cast<float>(4.0 / static_cast<double>(size) * std::sqrt(sum / used)));
    }
    return spectrum;
}

Signature signatureOf(const Session& session, std::size_t channel, FrameRange range,
                      const std::optional<DetectorRun>& run) {
    // A tenth of a second holds a turn of most spindles.
    constexpr double partSeconds = 0.1;
    constexpr std::int64_t mostParts = 300;
    const StreamInfo& stream = session.header().stream;
    const double from = static_cast<double>(range.first) / stream.rateHz;
    const double to = static_cast<double>(range.end) / stream.rateHz;
    Signature signature{.channel = stream.channels.at(channel),
                        .from = from,
                        .to = to,
                        .conditions = conditionsOf(cutAt(session, (from + to) / 2, run)),
                        .spectrum = meanSpectrum(session, channel, range)};
    const std::vector<FrameRange> kept = partsBetween(session.leftOut(), range);
    const std::int64_t length = framesIn(kept);
    const std::int64_t part = std::max<std::int64_t>(16, std::llround(partSeconds * stream.rateHz));
    const std::int64_t parts = std::clamp<std::int64_t>(length / part, 1, mostParts);
    double power = 0.0;
    for (std::int64_t index = 0; index < parts && length > 0; ++index) {
        const std::int64_t offset = frameAmong(kept, length * index / parts) - range.first;
        Block block =
            session.samples({range.first + offset, std::min(range.end, range.first + offset + part)});
        const std::span<double> samples = block.channel(channel);
        if (const std::size_t count = centre(samples); count > 0) {
            const double square = std::inner_product(samples.begin(), samples.end(), samples.begin(), 0.0) /
                                  static_cast<double>(count);
            signature.levels.push_back({static_cast<double>(offset) / stream.rateHz, std::sqrt(square)});
            power += square;
        }
    }
    signature.rms = std::sqrt(power / static_cast<double>(std::max<std::size_t>(1, signature.levels.size())));
    return signature;
}

bool Comparison::isOfOneStretch() const {
    return own.file == other.file && own.channel.name == other.channel.name && own.from == other.from &&
           own.to == other.to;
}

std::optional<double> Comparison::changeDb() const {
    if (own.channel.unit != other.channel.unit || own.rms <= 0.0 || other.rms <= 0.0) {
        return std::nullopt;
    }
    return 20.0 * std::log10(own.rms / other.rms);
}

FrameRange cuttingPart(const Session& session) {
    const std::vector<DetectorRun> runs = session.runs();
    const double length = static_cast<double>(session.frames()) / session.header().stream.rateHz;
    std::vector<Reading> cutting;
    if (!runs.empty()) {
        cutting = session.readings(runs.front().id, 0.0, length, mostReadings);
    }
    std::erase_if(cutting, [](const Reading& reading) {
        return reading.state != CutState::Stable && reading.state != CutState::Chatter;
    });
    return cutting.size() < 2 ? FrameRange{0, session.frames()}
                              : framesBetween(session, cutting.front().time, cutting.back().time);
}

std::vector<std::int16_t> soundOf(const Session& session, std::size_t channel, FrameRange range,
                                  double rateHz) {
    constexpr double loudness = 24000.0;
    std::vector<double> samples;
    for (std::int64_t first = range.first; first < range.end; first += stretchBlockFrames) {
        const Block block = session.samples({first, std::min(range.end, first + stretchBlockFrames)});
        samples.insert(samples.end(), block.channel(channel).begin(), block.channel(channel).end());
    }
    centre(samples);
    if (const double stride = session.header().stream.rateHz / rateHz; stride != 1.0) {
        samples = resampled(samples, stride);
    }
    double peak = 0.0;
    for (const double sample : samples) {
        peak = std::max(peak, std::abs(sample));
    }
    std::vector<std::int16_t> sound(samples.size());
    std::ranges::transform(samples, sound.begin(), [peak](double sample) {
        return static_cast<std::int16_t>(peak > 0.0 ? loudness * sample / peak : 0.0);
    });
    return sound;
}

std::vector<Reading> readingsWithSpectra(const Session& session, const DetectorRun& run, FrameRange range,
                                         const std::stop_token& stop) {
    // As far back as the panes look in a live run.
    constexpr double measuredSeconds = 30.0;
    const double rateHz = session.header().stream.rateHz;
    const double from = static_cast<double>(range.first) / rateHz;
    const double to = static_cast<double>(range.end) / rateHz;
    std::vector<Reading> readings = session.readings(run.id, from, to, mostReadings);
    const FrameRange measured = framesBetween(session, std::max(from, to - measuredSeconds), to);
    const std::vector<SettingsChange> changes = session.settings();
    AnalysisSettings given = run.settings;
    if (run.original && !changes.empty()) {
        given.conditions = {}; // they changed as the session says
    }
    Replay replay(session.header().stream, StoredSettings(changes), given);
    auto next =
        std::ranges::lower_bound(readings, static_cast<double>(measured.first) / rateHz, {}, &Reading::time);
    std::shared_ptr<const LineSpectrum> latest;
    for (std::int64_t first = measured.first; first < measured.end && !stop.stop_requested();
         first += stretchBlockFrames) {
        const Block block = session.samples({first, std::min(measured.end, first + stretchBlockFrames)});
        for (const Reading& fresh : replay.push(block).readings) {
            latest = fresh.spectrum;
            for (; next != readings.end() && next->time <= fresh.time; ++next) {
                next->spectrum = latest;
            }
        }
    }
    for (; next != readings.end(); ++next) {
        next->spectrum = latest;
    }
    return readings;
}

std::vector<std::string> exportStretch(const Session& session, FrameRange range, std::span<const Mark> marks,
                                       const std::filesystem::path& file, const std::stop_token& stop,
                                       const Progress& progress) {
    const double from = static_cast<double>(range.first) / session.header().stream.rateHz;
    const double to = static_cast<double>(range.end) / session.header().stream.rateHz;
    const auto conversion = convertRecording(session.file(), file, {.from = from, .to = to}, stop, progress);
    if (!conversion) {
        return {};
    }
    if (isSession(file)) {
        // The copy begins with its first sample, which is later if the range begins without any.
        const double start =
            static_cast<double>(session.nextBlock(range.first, 1).value_or(Block()).firstIndex()) /
            session.header().stream.rateHz;
        std::vector<Mark> moved;
        for (const Mark& mark : marks) {
            if (mark.to > from && mark.from < to) {
                moved.push_back({0, std::max(mark.from - start, 0.0),
                                 std::max(std::min(mark.to, to) - start, 0.0), mark.label, mark.note});
            }
        }
        Session copy(file);
        storeMarks(copy, moved);
    }
    return conversion->warnings;
}

} // namespace chatter
