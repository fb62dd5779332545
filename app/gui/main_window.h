// The window: side bar of workspaces, menus, notices and status bar around one station and one setup.
#pragma once

#include "app/gui/setup_document.h"
#include "app/gui/station.h"
#include "app/gui/workspaces.h"

#include <QMainWindow>

class QActionGroup;
class QStackedWidget;

namespace chatter {

class SetupMenu;

class MainWindow : public QMainWindow {
public:
    MainWindow();
    ~MainWindow() override;

    [[nodiscard]] Station& station() { return station_; }
    [[nodiscard]] SetupDocument& document() { return document_; }

    /// A setup or a recording, by its ending, in the workspace that shows it.
    void openFile(const QString& path);
    void showPage(Page page);

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void addFileMenu(const QMenu& sources);
    void addEditMenu();
    QMenu* addViewMenu();
    void addUnits(QMenu& view);
    void addHelpMenu();
    CalibrationDialog& addCalibration(QMenu& run);
    void addWorkspaces(QMenu& sources, QMenu& run, QMenu& view);
    void addStatusBar();
    void showTitle();
    void showFailure(const Failure& failure);
    void restoreLayout();

    Station station_;
    SetupDocument document_;
    SetupMenu* setups_ = nullptr;
    QAction* inches_ = nullptr;
    QActionGroup* pageActions_ = nullptr;
    QStackedWidget* pages_ = nullptr;
    NoticeBar* notices_ = nullptr;
};

} // namespace chatter
