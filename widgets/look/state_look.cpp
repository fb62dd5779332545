#include "widgets/look/state_look.h"

#include "widgets/look/theme.h"

#include <QObject>
#include <QPainter>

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

void drawShape(QPainter& painter, const StateLook& look, QPointF centre, double size) {
    painter.save();
    painter.translate(centre);
    painter.scale(size / 2.0, size / 2.0);
    painter.setPen(QPen(look.ink(), 0.16, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.setBrush(look.ink());
    const QPen cutOut(look.fill(), 0.2, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin);
    switch (look.tone) {
    case StateLook::Tone::Neutral:
        painter.setBrush(Qt::NoBrush);
        painter.drawEllipse(QPointF(), 0.82, 0.82);
        painter.drawLine(QLineF(-0.35, 0, 0.35, 0));
        break;
    case StateLook::Tone::Good:
        painter.drawEllipse(QPointF(), 0.85, 0.85);
        painter.setPen(cutOut);
        painter.drawPolyline(QPolygonF({{-0.42, 0.03}, {-0.12, 0.33}, {0.43, -0.3}}));
        break;
    case StateLook::Tone::Caution:
        painter.drawPolygon(QPolygonF({{0, -0.92}, {0.92, 0}, {0, 0.92}, {-0.92, 0}}));
        painter.setPen(cutOut);
        painter.drawLines({QLineF(-0.25, -0.25, 0.25, 0.25), QLineF(-0.25, 0.25, 0.25, -0.25)});
        break;
    case StateLook::Tone::Danger:
        painter.drawPolygon(QPolygonF({{0, -0.85}, {0.95, 0.8}, {-0.95, 0.8}}));
        painter.setPen(cutOut);
        painter.drawLines({QLineF(0, -0.28, 0, 0.18), QLineF(0, 0.53, 0, 0.54)});
        break;
    }
    painter.restore();
}

} // namespace chatter
