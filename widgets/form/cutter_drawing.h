// A milling cutter in its cut, from the side and from above, each to scale.
#pragma once

#include "core/process/engagement.h"

#include <QWidget>

namespace chatter {

class CutterDrawing : public QWidget {
public:
    explicit CutterDrawing(QWidget* parent = nullptr);

    /// Any other process leaves it blank.
    void setSetup(const Setup& setup, bool inches);
    void setDepth(double depth);

private:
    void paintEvent(QPaintEvent* event) override;
    void drawFromSide(QPainter& painter, const QRectF& box, const Cutter& cutter) const;
    static void drawFromAbove(QPainter& painter, const QRectF& box, const Cutter& cutter);

    std::optional<Cutter> cutter_;
    ToolShape tool_;
    double depth_ = 0.0;
};

} // namespace chatter
