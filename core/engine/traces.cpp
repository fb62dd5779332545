#include "core/engine/traces.h"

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
    extend(gaps, later.gaps);
    trim();
}

void Traces::trim() {
    const double oldest = now - keptSeconds;
    dropBefore(columns, oldest, &SpectrumColumn::time);
    dropBefore(envelope, oldest, &EnvelopePoint::time);
    dropBefore(indicator, oldest, &IndicatorPoint::time);
    dropBefore(gaps, oldest, &TimeSpan::end);
}

} // namespace chatter
