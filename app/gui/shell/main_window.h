// The window: side bar of workspaces, menus, notices and status bar around one live run and one setup.
#pragma once

#include "app/gui/shared/state/live_run.h"
#include "app/gui/shared/state/setup_document.h"
#include "app/gui/shell/workspace_table.h"

#include <QMainWindow>
#include <QUndoGroup>

class QActionGroup;
class QLabel;
class QStackedWidget;

namespace chatter {

class SetupMenu;
class ShopLink;
class SourceMenu;

class MainWindow : public QMainWindow {
public:
    explicit MainWindow(const std::vector<WorkspaceEntry>& table = workspaceTable());
    ~MainWindow() override;

    [[nodiscard]] LiveRun& liveRun() { return liveRun_; }
    [[nodiscard]] SetupDocument& document() { return document_; }
    [[nodiscard]] ShopLink& shop() { return *shop_; }

    /// As it was left. The first time it fills a small screen.
    void showFitted();
    /// In the workspace that has the best claim to it. `given` is what the command line says of its cut.
    void openFile(const QString& path, const CutConditions& given = {}) { openFiles({path}, given); }

    /// Asks what the user wants to do, and returns at once.
    void welcome();
    /// The same for a new user, whose unit of length is taken from the locale.
    void welcomeNewUser();

    /// By its name in the table.
    void showWorkspace(const QString& name);
    /// The one that was in view when the window last closed.
    void showLastWorkspace();
    [[nodiscard]] Workspace& workspaceInView() const;

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void addFileMenu(const QMenu& sources);
    void addEditMenu();
    QMenu* addViewMenu();
    void addUnits(QMenu& view);
    void useInches(bool inches);
    QMenu& addHelpMenu();
    CalibrationDialog& createCalibration();
    void addWorkspaces(const std::vector<WorkspaceEntry>& table, const Workbench& bench, QMenu& view,
                       QMenu& help);
    void openFiles(const QStringList& files, const CutConditions& given);
    void showPage(int page);
    void showTitle();
    void offerColumnsOfSource();
    void showFailure(const Failure& failure);

    LiveRun liveRun_;
    SetupDocument document_;
    std::unique_ptr<ShopLink> shop_;
    QUndoGroup histories_; ///< that of the workspace in view is active
    WorkspaceRequests requests_;
    std::vector<Workspace*> workspaces_; ///< one for each page
    SourceMenu* sources_ = nullptr;
    SetupMenu* setups_ = nullptr;
    QAction* inches_ = nullptr;
    QActionGroup* pageActions_ = nullptr;
    QStackedWidget* pages_ = nullptr;
    NoticeBar* notices_ = nullptr;
    QLabel* watched_ = nullptr; ///< the status bar describes the source,
    QLabel* status_ = nullptr;  ///< unless the workspace has a status of its own
};

} // namespace chatter
