// Decides which blocks of a run a recording keeps, and holds them back until it knows.
#pragma once

#include "core/monitor/recorder.h"

namespace chatter {

/// Kept before and after what the scope asks for, and at each end of the recording.
inline constexpr double scopeMarginSeconds = 5.0;

/// Indices and times are the run's. A block that is wanted is never held back.
class ScopeFilter {
public:
    struct Decided {
        JudgedBlock judged;
        bool kept = false;
    };

    explicit ScopeFilter(const RecordingStart& start);

    void add(JudgedBlock judged);
    /// Keeps this stretch and the margins around it, as far as it has not been left out already.
    void keep(double from, double to);
    /// No more blocks will come.
    void finish();

    /// The oldest block that is decided on, once.
    std::optional<Decided> next();

private:
    struct Held {
        Decided decided;
        double start = 0.0;
        double end = 0.0;
    };

    void hear(const Reading& reading, bool ofMainMethod);

    RecordingScope scope_;
    double rateHz_;
    double heldSeconds_;
    double now_;
    double judgedAt_; ///< by the main method
    double keepUntil_;
    std::deque<Held> held_;
    std::size_t due_ = 0; ///< of those held, up to the last that is kept
};

} // namespace chatter
