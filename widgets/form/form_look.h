// The small parts that the sections of the setup's form share.
#pragma once

#include <QToolButton>

namespace chatter {

/// `name` is what a screen reader says. A click takes the keys, and so finishes what was being typed.
inline QToolButton* linkButton(const QString& text, const QString& name) {
    auto* button = new QToolButton;
    button->setProperty("link", true);
    button->setText(text);
    button->setAccessibleName(name);
    button->setToolTip(name);
    button->setFocusPolicy(Qt::StrongFocus);
    return button;
}

} // namespace chatter
