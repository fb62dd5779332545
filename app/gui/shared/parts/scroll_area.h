// A pane that scrolls in a small window, which it would otherwise force open.
#pragma once

#include <QScrollArea>

namespace chatter {

inline QScrollArea* scrollArea(QWidget* content) {
    auto* scroll = new QScrollArea;
    scroll->setWidget(content);
    scroll->setWidgetResizable(true);
    scroll->setFrameShape(QFrame::NoFrame);
    return scroll;
}

} // namespace chatter
