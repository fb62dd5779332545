#include "core/analysis/traces.h"

#include <algorithm>

namespace chatter {
namespace {

template <typename Trace>
void extend(Trace& trace, const Trace& later) {
    trace.insert(trace.end(), later.begin(), later.end());
}

template <typename Trace, typename Time>
void dropBefore(Trace& trace, double oldest, Time time) {
    trace.erase(trace.begin(), std::ranges::lower_bound(trace, oldest, {}, time));
}

} // namespace

void Traces::append(const Traces& later) {
    if (later.channel != channel) {
        columns.clear();
        envelope.clear();
    }
    now = later.now;
    channel = later.channel;
    scale = later.scale;
    envelopeStep = later.envelopeStep;
    extend(columns, later.columns);
    extend(envelope, later.envelope);
    extend(indicator, later.indicator);
    beside.resize(std::max(beside.size(), later.beside.size()));
    for (std::size_t index = 0; index < later.beside.size(); ++index) {
        extend(beside[index], later.beside[index]);
    }
    extend(gaps, later.gaps);
    trim();
}

void Traces::trim() {
    const double oldest = now - keptSeconds;
    dropBefore(columns, oldest, &SpectrumColumn::time);
    dropBefore(envelope, oldest, &EnvelopePoint::time);
    dropBefore(indicator, oldest, &IndicatorPoint::time);
    for (std::deque<IndicatorPoint>& points : beside) {
        dropBefore(points, oldest, &IndicatorPoint::time);
    }
    dropBefore(gaps, oldest, &TimeSpan::end);
}

Highlight highlightOf(const Traces& traces, std::span<const Episode> episodes) {
    Highlight highlight{traces.now};
    double longest = 0.0;
    for (const Episode& episode : episodes) {
        const double start = std::max(episode.start, traces.now - Traces::keptSeconds);
        if (episode.end - start > longest) {
            longest = episode.end - start;
            highlight = {start + longest / 2, episode.chatterHz};
        }
    }
    std::vector<double> stable;
    for (const IndicatorPoint& point : traces.indicator) {
        if (point.state == CutState::Stable) {
            stable.push_back(point.time);
        }
    }
    return longest > 0.0 || stable.empty() ? highlight : Highlight{stable[stable.size() / 2]};
}

} // namespace chatter
