// The key to a plot's marks, which flows along the plot's heading and so covers no content.
#pragma once

#include <QColor>
#include <QPointF>
#include <QString>

#include <vector>

class QPainter;

namespace chatter {

enum class Glyph { Patch, Line, Dot, Cross, Circle, Diamond, Triangle, Ring };

struct Mark {
    Glyph glyph = Glyph::Patch;
    QColor colour;
    bool hollow = false; ///< of a circle, diamond or triangle

    bool operator==(const Mark&) const = default;
};

struct LegendEntry {
    Mark mark;
    QString text;

    bool operator==(const LegendEntry&) const = default;
};

void drawMark(QPainter& painter, const Mark& mark, QPointF centre);

} // namespace chatter
