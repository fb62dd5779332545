// Holds the speed that a real control reports against the typed one and the signal.
#pragma once

#include "core/detect/reading.h"
#include "core/signal/machine.h"

namespace chatter {

/// A control that has once agreed with the typed speed, or with the signal, is followed through the program's
/// changes of speed. Until then the typed one holds.
class SpeedCheck {
public:
    /// `time` is the signal's. Returns what the user has to be told, once; mostly nothing.
    Message update(double time, std::optional<double> typedRpm, const MachineState& machine,
                   const Reading& latest);

    [[nodiscard]] bool typedHolds() const { return typedRpm_ && !borneOut_; }
    [[nodiscard]] bool disputed() const { return typedHolds() || againstSignal_ || misfitSince_; }

private:
    std::optional<double> typedRpm_;
    double reportedRpm_ = 0.0;
    double steadySince_ = 0.0;          ///< of the two speeds above
    std::optional<double> misfitSince_; ///< the signal has another speed
    bool borneOut_ = false;
    bool heardRight_ = false; ///< the signal has agreed with the control at some time
    bool againstSignal_ = false;
    bool toldOfTyped_ = false;
};

} // namespace chatter
