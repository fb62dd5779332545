// The key to a plot's marks, beside its heading or below it, so that it covers no content.
#pragma once

#include <QColor>
#include <QPointF>
#include <QString>
#include <qwt_abstract_legend.h>

#include <vector>

namespace chatter {

enum class Glyph { Patch, Line, Dashes, Dot, Cross, Circle, Diamond, Triangle, Ring };

struct Symbol {
    Glyph glyph = Glyph::Patch;
    QColor colour;
    bool hollow = false; ///< a circle, diamond or triangle is black inside; a line has a dark rim

    bool operator==(const Symbol&) const = default;
};

struct LegendEntry {
    Symbol mark;
    QString text;

    bool operator==(const LegendEntry&) const = default;
};

void drawMark(QPainter& painter, const Symbol& mark, QPointF centre);

class Legend : public QwtAbstractLegend {
public:
    using QwtAbstractLegend::QwtAbstractLegend;

    /// Whether they differ from those before.
    bool setEntries(std::vector<LegendEntry> entries);

    [[nodiscard]] bool isEmpty() const override { return entries_.empty(); }
    /// On one line.
    [[nodiscard]] QSize sizeHint() const override;
    [[nodiscard]] int heightForWidth(int width) const override;
    void renderLegend(QPainter* painter, const QRectF& rect, bool fillBackground) const override;
    /// Qwt's own items have no entries.
    void updateLegend(const QVariant& /*item*/, const QList<QwtLegendData>& /*data*/) override {}

private:
    void paintEvent(QPaintEvent* event) override;
    [[nodiscard]] std::vector<QRectF> flow(double width) const;

    std::vector<LegendEntry> entries_;
};

} // namespace chatter
