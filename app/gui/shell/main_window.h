// The window: side bar of workspaces, menus, notices and status bar around one live run and one setup.
#pragma once

#include "app/gui/shared/state/live_run.h"
#include "app/gui/shared/state/setup_document.h"
#include "app/gui/workspaces/base/workspace.h"

#include <QMainWindow>
#include <QUndoGroup>

class QActionGroup;
class QLabel;
class QStackedWidget;

namespace chatter {

class ReviewWorkspace;
class SetupMenu;
class SourceMenu;

class MainWindow : public QMainWindow {
public:
    MainWindow();
    ~MainWindow() override;

    [[nodiscard]] LiveRun& liveRun() { return liveRun_; }
    [[nodiscard]] SetupDocument& document() { return document_; }

    /// As it was left. The first time it fills a small screen.
    void showFitted();
    /// A setup or a session, by its ending, in the workspace that shows it. A recording is replayed in Live,
    /// unless Review is in view. `given` is what the command line says of its cut.
    void openFile(const QString& path, const CutConditions& given = {});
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
    QMenu& addHelpMenu();
    CalibrationDialog& createCalibration();
    void addWorkspaces(QMenu& sources, QMenu& run, QMenu& view);
    void followReview(SourceMenu& sources, QMenu& help);
    void showTitle();
    void showFailure(const Failure& failure);
    /// Lets its plots be exported, and lays it out as it was left.
    void adoptPanes(const QWidget& page);

    LiveRun liveRun_;
    SetupDocument document_;
    QUndoGroup histories_; ///< that of the workspace in view is active
    ReviewWorkspace* review_ = nullptr;
    SetupMenu* setups_ = nullptr;
    QAction* inches_ = nullptr;
    QActionGroup* pageActions_ = nullptr;
    QStackedWidget* pages_ = nullptr;
    NoticeBar* notices_ = nullptr;
    QLabel* watched_ = nullptr;  ///< the status bar describes the source, or in Review
    QLabel* reviewed_ = nullptr; ///< the file
};

} // namespace chatter
