#include "core/recordings/convert.h"

#include "core/base/error.h"
#include "core/recordings/format_table.h"
#include "core/session/excerpt.h"
#include "core/session/frame_ranges.h"
#include "core/signal/channel_choice.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr std::size_t blockFrames = 4096;
/// Filling a gap of more values than this would take about a gigabyte of disk for nothing.
constexpr double mostValuesFilled = 1e8;

void checkRequest(const std::filesystem::path& input, const std::filesystem::path& output,
                  const ConvertOptions& options) {
    if (std::error_code absent; std::filesystem::equivalent(input, output, absent)) {
        throw UsageError(
            fmt::format("{}: the copy would overwrite its own input; give another name", output.string()));
    }
    const double from = options.from.value_or(0.0);
    if (!(from >= 0.0)) {
        throw UsageError(fmt::format("the start must be 0 s or later, not {:g} s", from));
    }
    if (options.to && !(*options.to > from)) {
        throw UsageError(
            fmt::format("the end, {:g} s, must come after the start, {:g} s", *options.to, from));
    }
}

/// The first sample at or after this time.
std::int64_t indexAt(double time, double rateHz) {
    constexpr double rounding = 1e-4; // of a sample: 0.07 s at 100 Hz is 7.000000000000001
    constexpr double never = 1e18;
    return static_cast<std::int64_t>(std::min(std::ceil(time * rateHz - rounding), never));
}

/// The chosen channels of the frames from `first` up to `end`, counted from `origin`.
Block excerpt(const Block& block, std::span<const std::size_t> channels, std::int64_t first, std::int64_t end,
              std::int64_t origin) {
    Block part(first - origin, channels.size(), static_cast<std::size_t>(end - first));
    const auto offset = static_cast<std::size_t>(first - block.firstIndex());
    for (std::size_t channel = 0; channel < channels.size(); ++channel) {
        std::ranges::copy(block.channel(channels[channel]).subspan(offset, part.frames()),
                          part.channel(channel).begin());
    }
    return part;
}

void countFrames(const Block& part, const RecordingFormat& format, const std::filesystem::path& output,
                 Conversion& done) {
    const std::int64_t before = done.frames + done.lostFrames;
    const auto lost = static_cast<double>(part.firstIndex() - before);
    if (!format.keepsGaps && lost * static_cast<double>(part.channels()) > mostValuesFilled) {
        throw Error(
            fmt::format("{}: {} cannot hold gaps, and the one of {:g} s at {:g} s is too long to fill; "
                        "write a .csv file, or copy the parts on either side",
                        output.string(), format.name, lost / done.stream.rateHz,
                        static_cast<double>(before) / done.stream.rateHz));
    }
    done.frames += static_cast<std::int64_t>(part.frames());
    done.lostFrames = part.endIndex() - done.frames;
}

std::unique_ptr<Writer> writerFor(const std::filesystem::path& output, const StreamInfo& stream,
                                  const Session* session, FrameRange range) {
    if (session == nullptr || writtenFormat(output).endings.front() != "chatter") {
        return createRecording(output, stream, false);
    }
    if (const std::optional<Block> first = session->nextBlock(range.first, 1)) {
        range.first = first->firstIndex();
    }
    return createExcerpt(output, stream, *session, range);
}

void warnOfGaps(const RecordingFormat& format, const std::filesystem::path& output, Conversion& done) {
    if (done.lostFrames > 0 && !format.keepsGaps) {
        done.warnings.push_back(fmt::format(
            "{}: {} cannot hold gaps, so {} lost samples are written as NaN; the others keep their times",
            output.string(), format.name, done.lostFrames));
    }
    if (done.leftOutFrames > 0 && format.endings.front() != "chatter") {
        done.warnings.push_back(fmt::format(
            "{}: the session left out {:.1f} s on purpose, which {} cannot tell from missing samples",
            output.string(), static_cast<double>(done.leftOutFrames) / done.stream.rateHz, format.name));
    }
}

} // namespace

std::optional<Conversion> convertRecording(const std::filesystem::path& input,
                                           const std::filesystem::path& output, const ConvertOptions& options,
                                           const std::stop_token& stop,
                                           const std::function<void(double)>& progress) {
    checkRequest(input, output, options);
    const RecordingFormat& format = writtenFormat(output);
    const std::unique_ptr<Reader> reader = openRecording(input, options.read);
    const double rateHz = reader->info().rateHz;
    const std::vector<std::size_t> channels = chooseChannels(reader->info(), options.channels);
    Conversion done{.stream = {.rateHz = rateHz}};
    for (const std::size_t channel : channels) {
        done.stream.channels.push_back(reader->info().channels[channel]);
    }
    const std::int64_t from = indexAt(options.from.value_or(0.0), rateHz);
    const std::int64_t to = indexAt(options.to.value_or(HUGE_VAL), rateHz);
    const std::unique_ptr<const Session> session =
        isSession(input) ? std::make_unique<Session>(input) : nullptr;
    const std::unique_ptr<Writer> writer = writerFor(output, done.stream, session.get(), {from, to});

    std::optional<std::int64_t> origin;
    std::int64_t reached = 0;
    while (reached < to && !stop.stop_requested()) {
        const std::optional<Block> block = reader->read(blockFrames);
        if (!block) {
            break;
        }
        reached = block->endIndex();
        const std::int64_t first = std::max(from, block->firstIndex());
        if (const std::int64_t end = std::min(to, reached); first < end) {
            origin = origin.value_or(first);
            const Block part = excerpt(*block, channels, first, end, *origin);
            countFrames(part, format, output, done);
            writer->write(part);
        }
        if (progress) {
            progress(
                std::clamp(static_cast<double>(reached) / static_cast<double>(to), reader->progress(), 1.0));
        }
    }
    if (stop.stop_requested()) {
        return std::nullopt;
    }
    if (done.frames == 0) {
        throw UsageError(
            reached <= from
                ? fmt::format("{}: the recording ends at {:g} s, before the part to copy", input.string(),
                              static_cast<double>(reached) / rateHz)
                : fmt::format("{}: the part to copy holds no samples; choose a longer one", input.string()));
    }
    writer->finish();
    done.warnings = reader->takeWarnings();
    if (session && origin) {
        done.leftOutFrames =
            framesIn(partsWithin(session->leftOut(), {*origin, *origin + done.frames + done.lostFrames}));
        done.lostFrames -= done.leftOutFrames;
    }
    warnOfGaps(format, output, done);
    return done;
}

} // namespace chatter
