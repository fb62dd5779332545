// How the machine was cutting at a moment of a session.
#pragma once

#include "core/io/session/session.h"

namespace chatter {

struct RecordedCut {
    CutConditions conditions;
    std::optional<double> feed; ///< m/s
    std::optional<double> depth;
};

/// Speed, teeth and depth as recorded at this time, with the measured speed where none was given.
/// What the user gave for `run` overrules them.
RecordedCut cutAt(const Session& session, double time, const std::optional<DetectorRun>& run = {});

} // namespace chatter
