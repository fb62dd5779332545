#include "core/review/session_traces.h"

#include "core/review/stretch.h"
#include "core/session/frame_ranges.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// The spectrogram's picture has room for as many as a live run keeps.
constexpr auto mostColumns = static_cast<std::size_t>(Traces::keptSeconds * Spectrogram::columnsPerSecond);
/// Longer than any detector's step, so that the readings on both sides of a close view are there.
constexpr double readingMarginSeconds = 2.0;

void addColumns(Traces& traces, const SpectrumGrid& grid, TimeSpan span, std::optional<double> toneHz) {
    const double step = (span.end - span.start) / static_cast<double>(grid.columns);
    SpectrumColumn loudest{.step = 1.0, .binHz = grid.stepHz, .amplitudes = std::vector<float>(grid.bins)};
    for (std::size_t index = 0; index < grid.columns && grid.bins > 0; ++index) {
        const auto levels = std::span(grid.levelsDb).subspan(index * grid.bins, grid.bins);
        if (std::isnan(levels.front())) {
            continue;
        }
        SpectrumColumn column{.number = static_cast<std::int64_t>(index),
                              .time = span.start + (static_cast<double>(index) + 0.5) * step,
                              .step = step,
                              .binHz = grid.stepHz,
                              .amplitudes = std::vector<float>(grid.bins)};
        for (std::size_t bin = 0; bin < grid.bins; ++bin) {
            column.amplitudes[bin] = std::pow(10.0F, levels[bin] / 20.0F);
            loudest.amplitudes[bin] = std::max(loudest.amplitudes[bin], column.amplitudes[bin]);
        }
        traces.columns.push_back(std::make_shared<const SpectrumColumn>(std::move(column)));
    }
    if (!traces.columns.empty()) {
        SpectrumScaler scaler;
        scaler.push(loudest, toneHz);
        traces.scale = scaler.scale();
    }
}

std::deque<IndicatorPoint> indicatorOf(const Session& session, std::int64_t run,
                                       const TraceRequest& request) {
    std::deque<IndicatorPoint> points;
    for (const Reading& reading : session.readings(run, request.span.start - readingMarginSeconds,
                                                   request.span.end + readingMarginSeconds, request.pixels)) {
        points.push_back({reading.time, reading.indicator, reading.state, reading.fault});
    }
    return points;
}

} // namespace

Traces tracesOf(const Session& session, const TraceRequest& request) {
    const double rateHz = session.header().stream.rateHz;
    const auto seconds = [rateHz](std::int64_t frames) { return static_cast<double>(frames) / rateHz; };
    Traces traces{.now = seconds(session.frames()), .channel = request.channel};
    // With the samples just outside, so that the line reaches the edges.
    const FrameRange range =
        framesBetween(session, request.span.start - seconds(1), request.span.end + seconds(2));
    if (range.end <= range.first) {
        return traces;
    }
    const TimeSpan span{seconds(range.first), seconds(range.end)};
    const std::size_t parts = std::min(request.pixels, static_cast<std::size_t>(range.end - range.first));
    std::ranges::copy(session.envelope(request.channel, range, parts), std::back_inserter(traces.envelope));
    traces.envelopeStep = (span.end - span.start) / static_cast<double>(parts);
    addColumns(traces, session.spectrogram(request.channel, range, std::min(parts, mostColumns)), span,
               request.toneHz);
    for (const std::int64_t run : request.runs) {
        (run == request.runs.front() ? traces.indicator : traces.beside.emplace_back()) =
            indicatorOf(session, run, request);
    }
    for (const Gap& gap : session.gaps()) {
        if (gap.firstIndex < range.end && gap.firstIndex + gap.frames > range.first) {
            traces.gaps.push_back({seconds(gap.firstIndex), seconds(gap.firstIndex + gap.frames)});
        }
    }
    for (const FrameRange& part : partsWithin(session.leftOut(), range)) {
        traces.leftOut.push_back({seconds(part.first), seconds(part.end)});
    }
    return traces;
}

} // namespace chatter
