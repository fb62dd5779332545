#include "app/gui/shared/parts/recent_menu.h"

#include "widgets/look/label_text.h"

#include <QSettings>

namespace chatter {

RecentMenu::RecentMenu(const QString& title, QString key, std::function<void(const QString&)> open,
                       QWidget* parent)
    : QMenu(title, parent), key_(std::move(key)), open_(std::move(open)) {
    list();
}

QStringList RecentMenu::files() const {
    return QSettings().value(key_).toStringList();
}

void RecentMenu::remember(const QString& file) {
    constexpr qsizetype mostFiles = 8;
    QStringList latest = files();
    latest.removeAll(file);
    latest.prepend(file);
    QSettings().setValue(key_, latest.mid(0, mostFiles));
    list();
}

void RecentMenu::list() {
    clear();
    for (const QString& file : files()) {
        // Queued, since opening the file rebuilds this menu.
        connect(
            addAction(literalLabel(file)), &QAction::triggered, this, [this, file] { open_(file); },
            Qt::QueuedConnection);
    }
    menuAction()->setEnabled(!isEmpty());
}

} // namespace chatter
