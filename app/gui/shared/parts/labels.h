// The kinds of label that the panels use. Their text is never taken for rich text.
#pragma once

#include "core/stability/model.h"

#include <QLabel>

namespace chatter {

/// `style` is a property that the theme knows, such as "heading" or "caption".
inline QLabel* plainLabel(const QString& text, const char* style = nullptr) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    if (style) {
        label->setProperty(style, true);
    }
    return label;
}

/// The chart's vertical variable in one word.
inline QString depthWord(const ModelTraits* traits) {
    return traits && traits->depthIsWidth ? QObject::tr("Width") : QObject::tr("Depth");
}

} // namespace chatter
