// Panes side by side or stacked. The window remembers a splitter's sizes by its name.
#pragma once

#include <QSplitter>

namespace chatter {

/// Between panes, in pixels.
inline constexpr int gutter = 8;

inline QSplitter* splitter(const char* name, Qt::Orientation direction,
                           std::initializer_list<std::pair<QWidget*, int>> shares) {
    auto* split = new QSplitter(direction);
    split->setObjectName(QLatin1String(name));
    split->setHandleWidth(gutter);
    QList<int> sizes;
    for (const auto& [pane, share] : shares) {
        split->addWidget(pane);
        // Far above any pane's least size, so that only the proportions count.
        sizes << share * 100;
    }
    split->setSizes(sizes);
    return split;
}

} // namespace chatter
