// A menu of the files opened last, kept from one run to the next.
#pragma once

#include <QMenu>

#include <functional>

namespace chatter {

class RecentMenu : public QMenu {
public:
    /// `key` names the list in the settings.
    RecentMenu(const QString& title, QString key, std::function<void(const QString&)> open, QWidget* parent);

    /// The latest first.
    [[nodiscard]] QStringList files() const;
    void remember(const QString& file);

private:
    void list();

    QString key_;
    std::function<void(const QString&)> open_;
};

} // namespace chatter
