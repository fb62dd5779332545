// What a detector says about one window of signal.
#pragma once

#include "core/base/message.h"

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace chatter {

enum class CutState { Unknown, NoCut, Stable, Chatter };

/// "unknown", "no-cut", "stable" or "chatter".
std::string_view stateName(CutState state);

/// What keeps a window from being judged as it is. A window with a fault is never Stable.
enum class SignalFault { None, NoSignal, Clipping, LostData };

/// As the method's entry in the table names them.
using Features = std::vector<std::optional<double>>;

/// Amplitudes of the lines at 0, `stepHz`, twice that and so on, in the unit that the method judges by.
struct LineSpectrum {
    double stepHz = 0.0;
    std::vector<float> amplitudes;
};

/// What the signal's lines fit, where they contradict the given speed or teeth.
struct Misfit {
    double speedRpm = 0.0;
    std::optional<int> teeth; ///< only if they differ from the given ones

    bool operator==(const Misfit&) const = default;
};

/// Such as "The signal fits 4500 rpm and 2 teeth. Check the speed and the teeth."
Message misfitText(const Misfit& misfit);

struct Reading {
    double time = 0.0; ///< of the window's end, which is when a live run knows it
    CutState state = CutState::Unknown;
    SignalFault fault = SignalFault::None;
    Message reason;                  ///< why the state is Unknown
    std::string reasonCode;          ///< the same for scripts, such as "needs-speed"
    std::optional<double> speedRpm;  ///< measured
    std::optional<double> chatterHz; ///< while chattering
    std::optional<double> onset;     ///< while chattering: the time at which it began, before the alarm
    std::optional<double>
        lastHeard;          ///< while chattering: when the tone was last there, as the alarm outlasts it
    double indicator = 0.0; ///< scaled so that 1 is the alarm limit
    Features features;
    std::optional<double> feedFactor;             ///< the feed override that the method proposes: 1 is 100 %
    std::shared_ptr<const LineSpectrum> spectrum; ///< of the window, if the method shows one
    std::optional<Misfit> misfit;
};

} // namespace chatter
