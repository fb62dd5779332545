// The small controls that the tap test's panels share.
#pragma once

#include "core/jobs/tap/tap_jobs.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QHeaderView>
#include <QPushButton>
#include <QShortcut>
#include <QTreeWidget>

namespace chatter {

/// Calls `show` now, and whenever the tap test changes.
inline void follow(TapJobs& jobs, QWidget* pane, const std::function<void()>& show) {
    QObject::connect(&jobs, &TapJobs::changed, pane, show);
    show();
}

/// `name` is what a screen reader says.
template <typename Action>
QPushButton* tapButton(const QString& text, const QString& name, Action action) {
    auto* button = new QPushButton(text);
    button->setAccessibleName(name);
    button->setToolTip(name);
    QObject::connect(button, &QPushButton::clicked, button, std::move(action));
    return button;
}

inline QComboBox* tapChoice(const QString& name, const QStringList& items) {
    auto* box = new QComboBox;
    box->setAccessibleName(name);
    box->addItems(items);
    return box;
}

inline QTreeWidget* tapList(const QString& name, const QStringList& headers) {
    auto* list = new QTreeWidget;
    list->setAccessibleName(name);
    list->setHeaderLabels(headers);
    list->setRootIsDecorated(false);
    list->setMinimumHeight(4 * list->fontMetrics().height());
    list->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    return list;
}

/// -1 if there is none.
inline int chosenRow(const QTreeWidget& list) {
    return list.currentIndex().row();
}

/// Keeps the user's place in the list.
inline void setRows(QTreeWidget& list, const QList<QStringList>& rows) {
    while (list.topLevelItemCount() > rows.size()) {
        delete list.topLevelItem(list.topLevelItemCount() - 1);
    }
    for (int row = 0; row < rows.size(); ++row) {
        if (row == list.topLevelItemCount()) {
            list.addTopLevelItem(new QTreeWidgetItem);
        }
        for (int column = 0; column < rows[row].size(); ++column) {
            list.topLevelItem(row)->setText(column, rows[row][column]);
        }
    }
}

inline QWidget* stacked(std::initializer_list<QWidget*> parts, std::initializer_list<QWidget*> buttons) {
    auto* pane = new QWidget;
    auto* column = new QVBoxLayout(pane);
    for (QWidget* part : parts) {
        column->addWidget(part);
    }
    auto* row = new QHBoxLayout;
    for (QWidget* button : buttons) {
        row->addWidget(button);
    }
    row->addStretch();
    column->addLayout(row);
    return pane;
}

/// A button, and the Delete key, for the list's chosen row.
inline QPushButton* remover(QTreeWidget* list, const QString& text, const QString& name,
                            const std::function<void(std::size_t)>& remove) {
    QPushButton* button = tapButton(text, name, [list, remove] {
        if (const int row = chosenRow(*list); row >= 0) {
            remove(static_cast<std::size_t>(row));
        }
    });
    button->setEnabled(false);
    QObject::connect(list, &QTreeWidget::currentItemChanged, button,
                     [button](const QTreeWidgetItem* item) { button->setEnabled(item != nullptr); });
    new QShortcut(QKeySequence::Delete, list, button, &QPushButton::click, Qt::WidgetShortcut);
    return button;
}

} // namespace chatter
