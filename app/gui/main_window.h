// The window: side bar of workspaces, menus, notices and status bar around one station.
#pragma once

#include "app/gui/station.h"

#include <QMainWindow>

class QStackedWidget;

namespace chatter {

class NoticeBar;

class MainWindow : public QMainWindow {
public:
    MainWindow();
    ~MainWindow() override;

    [[nodiscard]] Station& station() { return station_; }

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void addFileMenu(const QMenu& sources);
    QMenu* addViewMenu();
    void addHelpMenu();
    void addWorkspaces(QMenu& sources, QMenu& run, QMenu& view);
    void addStatusBar();
    void showFailure(const Failure& failure);
    void restoreLayout();

    Station station_;
    QStackedWidget* pages_ = nullptr;
    NoticeBar* notices_ = nullptr;
};

} // namespace chatter
