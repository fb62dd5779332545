// Opening and saving the setup, with the questions that keep changes from being lost.
#pragma once

#include <QMenu>

#include <functional>

namespace chatter {

class NoticeBar;
class RecentMenu;
class SetupDocument;

class SetupMenu : public QMenu {
public:
    SetupMenu(SetupDocument& document, NoticeBar& notices, QWidget* window);

    void open(const QString& file);
    /// False if the user kept the setup as it was.
    bool openExample(std::string_view name);
    /// For the next start: which setup is open, and its view.
    void rememberOpen() const;
    void reopenLast();
    /// Offers to save any changes. False if the user would rather go on with them.
    [[nodiscard]] bool mayDiscard();

private:
    void listExamples(QMenu& menu);
    void chooseFile();
    bool save();
    bool saveAs();
    bool saveTo(const QString& file);
    /// Tells a failure in the notice bar, in place of the last one.
    bool attempt(const std::function<void()>& action);

    SetupDocument& document_;
    NoticeBar& notices_;
    RecentMenu* recent_;
    QString failure_;
};

} // namespace chatter
