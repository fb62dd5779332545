// What the panes draw, and the frames in which it reaches them.
#pragma once

#include "core/analysis/analysis.h"
#include "core/signal/envelope.h"
#include "core/signal/spectrum_scale.h"

namespace chatter {

struct IndicatorPoint {
    double time = 0.0;
    double value = 0.0; ///< 1 is the alarm limit
    CutState state = CutState::Unknown;
    SignalFault fault = SignalFault::None;
};

struct TimeSpan {
    double start = 0.0;
    double end = 0.0;
};

/// A stretch of the recent past, each trace in order of time.
struct Traces {
    static constexpr double keptSeconds = 30.0;

    double now = 0.0;
    std::size_t channel = 0; ///< of the columns and the envelope
    SpectrumScale scale;
    SpectrumColumns columns;
    std::deque<EnvelopePoint> envelope;
    double envelopeStep = 0.0;
    std::deque<IndicatorPoint> indicator;
    std::vector<std::deque<IndicatorPoint>> beside; ///< the same for each detector that runs beside
    std::deque<TimeSpan> gaps;
    std::vector<TimeSpan> leftOut; ///< of a stored session, on purpose

    /// Adds the stretch that follows, and trims. A change of channel drops the old channel's traces.
    void append(const Traces& later);
    /// Forgets what is older than keptSeconds.
    void trim();
};

struct Highlight {
    double time = 0.0;
    std::optional<double> chatterHz;
};

/// The moment that best shows a finished run: the middle of its longest chatter, or else of its stable
/// cutting.
Highlight highlightOf(const Traces& traces, std::span<const Episode> episodes);

struct DisplayFrame {
    Traces fresh;             ///< what has come since the frame before
    Reading reading;          ///< the latest
    CutConditions conditions; ///< in force: typed, or else reported by the source
    std::int64_t lostSamples = 0;
};

} // namespace chatter
