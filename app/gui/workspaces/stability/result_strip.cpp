#include "app/gui/workspaces/stability/result_strip.h"

#include "widgets/controls/fitted_text.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QPainter>
#include <QPushButton>
#include <QTextDocument>

#include <algorithm>

namespace chatter {
namespace {

// In pixels.
constexpr int stripHeight = 112;
constexpr int verdictWidth = 196;
constexpr int cutHeight = 25;
constexpr int figuresHeight = 18;
constexpr int padding = 12;
constexpr int shapeSize = 34;
constexpr int cutLabelWidth = 64;
constexpr int widestCell = 160;

void useFont(QPainter& painter, int pixels, bool bold) {
    QFont font = painter.font();
    font.setPixelSize(pixels);
    font.setBold(bold);
    painter.setFont(font);
}

/// In the largest of these sizes in which it fits.
void drawFitting(QPainter& painter, const QRect& box, int flags, const QString& text, int pixels,
                 bool bold = false) {
    constexpr int leastPixels = 10;
    for (useFont(painter, pixels, bold);
         pixels > leastPixels && !box.contains(painter.boundingRect(box, flags, text));) {
        useFont(painter, --pixels, bold);
    }
    painter.drawText(box, flags, text);
}

} // namespace

ResultStrip::ResultStrip() : choose_(new QPushButton(tr("Choose"), this)) {
    setObjectName(QStringLiteral("result"));
    setFixedHeight(stripHeight);
    choose_->setAccessibleName(tr("Choose the best cut"));
    choose_->setToolTip(tr("Move the point to the best cut, and let it follow that as the setup changes"));
    choose_->setStyleSheet(QStringLiteral("padding: 2px 8px"));
    choose_->hide();
    connect(choose_, &QPushButton::clicked, this, &ResultStrip::bestChosen);
}

void ResultStrip::setContent(StripContent content) {
    content_ = std::move(content);
    QStringList lines;
    for (const StripContent::CutLine& cut : content_.cuts) {
        lines << QStringLiteral("%1: %2").arg(cut.label, cut.cells.join(QStringLiteral(", ")));
    }
    lines << content_.figures << content_.restsOn << content_.sentence;
    setAccessibleName((content_.look.word + u' ' + content_.kind).trimmed());
    setAccessibleDescription(lines.join(u'\n'));
    setToolTip(Qt::convertFromPlainText(accessibleDescription().trimmed(), Qt::WhiteSpaceNormal));
    choose_->setVisible(content_.offersBest);
    update();
}

void ResultStrip::resizeEvent(QResizeEvent* /*event*/) {
    const QSize size(choose_->sizeHint().width(), cutHeight - 1);
    const int afterCells = verdictWidth + padding + cutLabelWidth + 4 * widestCell;
    choose_->setGeometry(
        {QPoint(std::min(afterCells, width() - size.width() - padding), 4 + cutHeight), size});
}

void ResultStrip::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(theme().panel);
    painter.drawRoundedRect(rect(), 8, 8);
    drawVerdict(painter, {0, 0, verdictWidth, height()});

    const QRect box = rect().adjusted(verdictWidth + padding, 4, -padding, -3);
    drawCuts(painter, {box.topLeft(), QPoint(choose_->x() - 2, box.top() + cutHeight)});
    painter.setPen(theme().text);
    drawFitting(painter, box.adjusted(0, 2 * cutHeight, 0, content_.figures.isEmpty() ? 0 : -figuresHeight),
                Qt::AlignLeft | Qt::AlignVCenter | Qt::TextWordWrap, content_.sentence, 14);
    painter.setPen(theme().mutedText);
    useFont(painter, 11, false);
    painter.drawText(
        box, Qt::AlignBottom,
        painter.fontMetrics().elidedText(content_.figures.join(itemSeparator), Qt::ElideRight, box.width()));
}

void ResultStrip::drawVerdict(QPainter& painter, const QRect& box) const {
    constexpr int restsOnHeight = 44;
    const StateLook& look = content_.look;
    painter.setBrush(look.fill());
    painter.drawRoundedRect(box, 8, 8);
    const QRect top = box.adjusted(0, 6, 0, -restsOnHeight);
    drawShape(painter, look, QPointF(padding + shapeSize / 2.0, top.center().y()), shapeSize);
    const QRect words = top.adjusted(shapeSize + 2 * padding - 2, 0, -6, 0);
    painter.setPen(look.ink());
    drawFitting(painter, words.translated(0, content_.kind.isEmpty() ? 0 : -9), Qt::AlignVCenter, look.word,
                21, true);
    drawFitting(painter, words.translated(0, 13), Qt::AlignVCenter, content_.kind, 15);
    drawFitting(painter, box.adjusted(6, box.height() - restsOnHeight, -6, -3),
                Qt::AlignCenter | Qt::TextWordWrap, content_.restsOn, 12);
}

void ResultStrip::drawCuts(QPainter& painter, const QRect& box) const {
    const int cell = std::min(widestCell, (box.width() - cutLabelWidth) / 4);
    // One size for all, so that the numbers line up.
    int pixels = 17;
    for (const StripContent::CutLine& cut : content_.cuts) {
        for (const QString& text : cut.cells.size() > 1 ? cut.cells : QStringList()) {
            for (useFont(painter, pixels, true);
                 pixels > 9 && painter.fontMetrics().horizontalAdvance(text) > cell - 8;) {
                useFont(painter, --pixels, true);
            }
        }
    }
    for (QRect line = box; const StripContent::CutLine& cut : content_.cuts) {
        painter.setPen(theme().mutedText);
        useFont(painter, 12, false);
        painter.drawText(line, Qt::AlignVCenter, cut.label);
        QRect place = line.adjusted(cutLabelWidth, 0, 0, 0);
        painter.setPen(cut.leads ? theme().text : theme().mutedText);
        useFont(painter, cut.cells.size() > 1 ? pixels : 13, cut.leads);
        for (const QString& text : cut.cells) {
            painter.drawText(place, Qt::AlignVCenter,
                             painter.fontMetrics().elidedText(text, Qt::ElideRight, place.width()));
            place.setLeft(place.left() + cell);
        }
        line.translate(0, cutHeight);
    }
}

} // namespace chatter
