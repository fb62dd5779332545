#include "widgets/controls/fitted_text.h"

#include <QFontMetrics>

#include <algorithm>

namespace chatter {
namespace {

constexpr int leastLegiblePixels = 11;

/// Breaks between items, and between words only in an item that is longer than a line.
QStringList flow(const QString& text, const QFontMetrics& metrics, int width) {
    QStringList lines;
    const auto append = [&](QStringView joint, const QString& part) {
        if (!lines.isEmpty() && metrics.horizontalAdvance(lines.last() + joint.toString() + part) <= width) {
            lines.last().append(joint).append(part);
        } else {
            lines << part;
        }
    };
    for (const QString& item : text.split(itemSeparator.toString(), Qt::SkipEmptyParts)) {
        const QStringList parts =
            metrics.horizontalAdvance(item) <= width ? QStringList{item} : item.split(u' ');
        for (QStringView joint = itemSeparator; const QString& part : parts) {
            append(joint, part);
            joint = u" ";
        }
    }
    return lines;
}

} // namespace

FittedText fitText(const QString& text, QSize box, QFont font, int leastOnOneLine) {
    while (font.pixelSize() > leastOnOneLine && QFontMetrics(font).horizontalAdvance(text) > box.width()) {
        font.setPixelSize(font.pixelSize() - 1);
    }
    QStringList lines = flow(text, QFontMetrics(font), box.width());
    while (font.pixelSize() > leastLegiblePixels &&
           lines.size() * QFontMetrics(font).height() > box.height()) {
        font.setPixelSize(font.pixelSize() - 1);
        lines = flow(text, QFontMetrics(font), box.width());
    }
    const QFontMetrics metrics(font);
    if (const int most = std::max(1, box.height() / metrics.height()); lines.size() > most) {
        lines = lines.first(most - 1) << lines.mid(most - 1).join(u' ');
    }
    int width = 0;
    for (QString& line : lines) {
        if (metrics.horizontalAdvance(line) > box.width()) {
            line = metrics.elidedText(line, Qt::ElideRight, box.width());
        }
        width = std::max(width, metrics.horizontalAdvance(line));
    }
    return {font, lines, {width, static_cast<int>(lines.size()) * metrics.height()}};
}

} // namespace chatter
