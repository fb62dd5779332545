// What a live run tells, in the order in which it happens. Times are seconds of signal.
#pragma once

#include "core/analysis/traces.h"
#include "core/monitor/run.h"

#include <variant>

namespace chatter {

/// Every window that a detector judged, in batches.
struct ReadingsMade {
    std::size_t choice = 0; ///< among allChoices()
    std::vector<Reading> readings;
};

/// The first reading, and each whose state, fault or reason's code differs from the one before.
struct StateChanged {
    Reading reading;
};

/// The signal has begun or ceased to contradict the given speed or teeth, or fits others than before.
struct MisfitChanged {
    double time = 0.0;
    std::optional<Misfit> misfit;
};

/// The channels that the main method now leaves out, as they are no sensor. At first none are.
struct IgnoredChannelsChanged {
    double time = 0.0;
    std::vector<std::string> names;
};

/// With followProgram: monitoring has armed itself, or is waiting for a program.
struct WatchingChanged {
    double time = 0.0;
    bool watching = false;
};

struct RunWarning {
    Message message;
};

struct RunFailed {
    double time = 0.0;
    Failure failure;
};

/// A setting was changed after the run had ended.
struct SummaryChanged {
    AnalysisSummary summary;
    CutConditions conditions;
};

/// The last of a run is its one RunResult, but for SummaryChanged.
using RunEvent =
    std::variant<OpenedSource, ReadingsMade, StateChanged, MisfitChanged, IgnoredChannelsChanged, AdviceEntry,
                 Gap, WatchingChanged, ControlStatus, ControlEvent, MachineState,
                 std::shared_ptr<const DisplayFrame>, RunWarning, RunFailed, RunResult, SummaryChanged>;

} // namespace chatter
