// Chooses the size and the line breaks with which a text fits a box.
#pragma once

#include <QFont>
#include <QSize>
#include <QStringList>

namespace chatter {

/// Parts the items of a line. Where the line breaks there, it is left out.
inline constexpr QStringView itemSeparator = u"  ·  ";

struct FittedText {
    QFont font;
    QStringList lines;
    QSize size;
};

/// On one line, from the font's pixel size down to `leastOnOneLine`; else on several, and smaller still.
/// What does not fit in the smallest legible size ends in an ellipsis.
FittedText fitText(const QString& text, QSize box, QFont font, int leastOnOneLine);

} // namespace chatter
