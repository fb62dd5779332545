// A drop-down list whose entries, which come from the user's file, do not widen the window.
#pragma once

#include <QComboBox>

namespace chatter {

inline QComboBox* narrowList(const QString& name, int letters) {
    auto* list = new QComboBox;
    list->setAccessibleName(name);
    list->setToolTip(name);
    list->setPlaceholderText(name);
    list->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    list->setMinimumContentsLength(letters);
    list->setMinimumWidth(letters * list->fontMetrics().averageCharWidth());
    return list;
}

} // namespace chatter
