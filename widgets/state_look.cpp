#include "widgets/state_look.h"

#include "widgets/theme.h"

#include <QObject>

namespace chatter {

QColor StateLook::fill() const {
    switch (tone) {
    case Tone::Good:
        return theme().good;
    case Tone::Caution:
        return theme().caution;
    case Tone::Danger:
        return theme().danger;
    case Tone::Neutral:
        break;
    }
    return theme().neutral;
}

QColor StateLook::ink() const {
    return tone == Tone::Caution ? Qt::black : Qt::white;
}

StateLook stateLook(CutState state, SignalFault fault) {
    using enum StateLook::Tone;
    if (state == CutState::Chatter) {
        return {Danger, QObject::tr("CHATTER")};
    }
    switch (fault) {
    case SignalFault::NoSignal:
        return {Caution, QObject::tr("NO SIGNAL")};
    case SignalFault::Clipping:
        return {Caution, QObject::tr("CLIPPING")};
    case SignalFault::LostData:
        return {Caution, QObject::tr("LOST DATA")};
    case SignalFault::None:
        break;
    }
    if (state == CutState::Stable) {
        return {Good, QObject::tr("STABLE")};
    }
    return {Neutral, state == CutState::NoCut ? QObject::tr("NO CUT") : QObject::tr("UNKNOWN")};
}

} // namespace chatter
