// The word, shape and colour of each state, the same wherever it is shown.
#pragma once

#include "core/detect/reading.h"

#include <QColor>
#include <QPointF>
#include <QString>

class QPainter;

namespace chatter {

struct StateLook {
    /// Each has a shape of its own in the banner: a ring, a ticked disc, a diamond, a triangle.
    enum class Tone { Neutral, Good, Caution, Danger };

    Tone tone = Tone::Neutral;
    QString word;

    [[nodiscard]] QColor fill() const;
    [[nodiscard]] QColor ink() const;
    bool operator==(const StateLook&) const = default;
};

/// Chatter outranks a fault, and a fault every other state.
StateLook stateLook(CutState state, SignalFault fault = SignalFault::None);

/// The tone's shape in its ink, `size` pixels across.
void drawShape(QPainter& painter, const StateLook& look, QPointF centre, double size);

} // namespace chatter
