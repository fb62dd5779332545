// A simulated machine to practise learning on: it has the user's tool, and modes that the user is not told.
#pragma once

#include "core/base/observation.h"
#include "core/process/setup.h"

#include <optional>
#include <stop_token>

namespace chatter {

struct PracticeCut {
    Observation cut;
    double mostRemoved = 0.0; ///< m³/s: by the best cut that is stable on that machine
};

/// One of the machines that the dimensions allow, with a mode of its own that they do not tell of. Its modes
/// are typed ones, so that a file keeps them.
Setup practiceMachine(Setup setup);

/// Simulates the cut in time. The machine is always the same for the same setup. Nothing if it was stopped.
std::optional<PracticeCut> practiseCut(const Setup& setup, const OperatingPoint& point,
                                       const std::stop_token& stop);

} // namespace chatter
