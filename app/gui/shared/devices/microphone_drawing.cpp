#include "app/gui/shared/devices/microphone_drawing.h"

#include "widgets/look/theme.h"

#include <QPainter>

namespace chatter {
namespace {

constexpr QSize sketchSize(300, 170);
constexpr QPointF sketchedCut(66.0, 116.0);
constexpr QPointF sketchedMicrophone(214.0, 70.0);

void sketchMachine(QPainter& painter) {
    painter.setPen(QPen(theme().mutedText, 1.5));
    painter.setBrush(withAlpha(theme().mutedText, 60));
    painter.drawRect(QRectF(38, 14, 48, 42));
    painter.drawPolygon(QPolygonF({{46, 56}, {78, 56}, {71, 82}, {53, 82}}));
    painter.drawRect(QRectF(58, 82, 8, 40));
    painter.drawPolygon(QPolygonF({{26, 122}, {66, 122}, {66, 112}, {112, 112}, {112, 144}, {26, 144}}));
    painter.drawRect(QRectF(14, 144, 122, 12));
}

/// Along the line from the cut to the microphone, which is the painter's x.
void sketchMicrophone(QPainter& painter, double reach, const QString& distance) {
    constexpr int fullAngle = 16;
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(theme().accent, 1.5));
    for (const double radius : {16.0, 25.0, 34.0}) {
        painter.drawArc(QRectF(-radius, -radius, 2 * radius, 2 * radius), -8 * fullAngle, 46 * fullAngle);
    }
    painter.setPen(QPen(theme().text, 1.2, Qt::DashLine));
    painter.drawLine(QLineF(50, 0, reach - 4, 0));
    painter.setPen(theme().text);
    painter.setBrush(theme().text);
    painter.drawPolygon(QPolygonF({{42, 0}, {50, -3}, {50, 3}}));
    painter.drawText(QRectF(42, -4, reach - 42, 0), Qt::AlignHCenter | Qt::AlignBottom | Qt::TextDontClip,
                     distance);
    painter.setPen(Qt::NoPen);
    painter.drawPolygon(QPolygonF({{reach + 16, -6}, {reach + 56, -4}, {reach + 56, 4}, {reach + 16, 6}}));
    painter.setBrush(theme().accent);
    painter.drawEllipse(QPointF(reach + 10, 0), 10, 10);
}

} // namespace

MicrophoneDrawing::MicrophoneDrawing() {
    setFixedSize(sketchSize);
    setAccessibleName(tr("A microphone on a stand of its own, pointing at the cut"));
}

void MicrophoneDrawing::setDistance(const QString& distance) {
    distance_ = distance;
    update();
}

void MicrophoneDrawing::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(theme().border);
    painter.setBrush(theme().panel);
    painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6);
    sketchMachine(painter);
    painter.drawLine(QLineF(250, 60, 250, 156));
    painter.drawLine(QLineF(228, 156, 272, 156));
    const QLineF sight(sketchedCut, sketchedMicrophone);
    painter.translate(sketchedCut);
    painter.rotate(-sight.angle());
    sketchMicrophone(painter, sight.length(), distance_);
}

} // namespace chatter
