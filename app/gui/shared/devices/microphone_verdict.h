// Whether a microphone's level will do. It says nothing of what the microphone hears.
#pragma once

#include "app/gui/shared/state/level_tap.h"

#include <QString>

#include <span>

namespace chatter {

enum class MicrophoneVerdict { NoSignal, Clipping, RateTooLow, TooQuiet, Good };

/// `levels` are shares of full scale, of any channels and moments. The loudest decides. Of several faults it
/// names the first in the order above.
MicrophoneVerdict microphoneVerdict(std::span<const Level> levels, double rateHz);

struct VerdictWords {
    QString headline;
    QString advice;
};

VerdictWords verdictWords(MicrophoneVerdict verdict, double rateHz);

} // namespace chatter
