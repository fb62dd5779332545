// Signals put together from sines and noise, whose content is known exactly.
#pragma once

#include "core/analysis/analysis.h"

#include <functional>

namespace chatter::test {

/// A value over time in seconds.
using Course = std::function<double(double)>;

Course constant(double value);
/// `value` from `start` to `end`, with edges of 20 ms; else 0.
Course between(double start, double end, double value);
/// Reaches `value` at `time`, growing as exp(rate t), and stays there.
Course growingTo(double value, double time, double rate);

class MadeSignal {
public:
    /// White noise of this RMS.
    MadeSignal(double seconds, double noise, double rateHz = 12'800.0);

    MadeSignal& tone(const Course& hz, const Course& amplitude);
    /// Twelve tooth harmonics, of amplitude 1 at the second and less to either side, and run-out of 5 %.
    MadeSignal& milling(const Course& speedRpm, int teeth, const Course& amplitude);
    /// A tone with side bands of a fifth, one tooth frequency to either side.
    MadeSignal& chatter(double hz, double toothHz, const Course& amplitude);

    [[nodiscard]] AnalysisSummary analyse(const CutConditions& conditions) const;

    StreamInfo stream;
    Block block;
};

} // namespace chatter::test
