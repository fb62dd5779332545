#include "app/gui/shared/devices/microphone_verdict.h"

#include "widgets/look/label_text.h"

#include <QObject>

#include <algorithm>

namespace chatter {

MicrophoneVerdict microphoneVerdict(std::span<const Level> levels, double rateHz) {
    // Two steps of a 16-bit converter: the dither of a muted input.
    constexpr double deadSwing = 2.0 / 32768.0;
    // 40 dB below full scale, where a cheap input's own hiss begins to cover weak tones.
    constexpr double quietSwing = 0.01;
    // Small tools chatter at up to about 10 kHz. A headset sends 8000 or 16 000 samples a second.
    constexpr double leastRateHz = 20'000.0;
    double swing = 0.0;
    for (const Level& level : levels) {
        // An offset is no sound.
        swing = std::max(swing, level.heard() ? (level.most - level.least) / 2.0 : 0.0);
    }
    using enum MicrophoneVerdict;
    if (swing <= deadSwing) {
        return NoSignal;
    }
    if (std::ranges::any_of(levels, &Level::clipping)) {
        return Clipping;
    }
    if (rateHz < leastRateHz) {
        return RateTooLow;
    }
    return swing < quietSwing ? TooQuiet : Good;
}

VerdictWords verdictWords(MicrophoneVerdict verdict, double rateHz) {
    switch (verdict) {
    case MicrophoneVerdict::NoSignal:
        return {
            QObject::tr("No signal"),
            QObject::tr("Nothing comes from this input. See that it is plugged in and not muted, or choose "
                        "another.")};
    case MicrophoneVerdict::Clipping:
        return {
            QObject::tr("Clipping"),
            QObject::tr("The sound is too loud for this input. Turn its volume down in the computer's sound "
                        "settings, or move the microphone back.")};
    case MicrophoneVerdict::RateTooLow:
        return {
            QObject::tr("Rate too low for high tones"),
            QObject::tr("This input carries no tone above %1\u00A0Hz, as is usual for a Bluetooth headset. "
                        "Small tools can chatter higher, so prefer a wired or built-in microphone.")
                .arg(fixedText(rateHz / 2.0))};
    case MicrophoneVerdict::TooQuiet:
        return {
            QObject::tr("Too quiet"),
            QObject::tr("That is normal while the machine stands. If it stays so in a cut, turn the input's "
                        "volume up or move the microphone closer.")};
    case MicrophoneVerdict::Good:
        break;
    }
    return {
        QObject::tr("Good level"),
        QObject::tr("What it hears now is loud enough and does not clip. A cut may be louder, so look again "
                    "while the machine cuts.")};
}

} // namespace chatter
