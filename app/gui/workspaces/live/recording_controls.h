// Recording in the window: its commands, and its line in the status bar.
#pragma once

#include "app/gui/workspaces/base/workbench.h"

#include <QWidget>

class QLabel;

namespace chatter {

struct RecordingResult;

class RecordingControls : public QWidget {
public:
    /// Adds its commands to the Run menu.
    explicit RecordingControls(const Workbench& bench);

    /// Checked while recording.
    [[nodiscard]] QAction& recordAction() const { return *record_; }

private:
    void addScopeMenu(QMenu& runMenu);
    void toggle();
    void chooseFile();
    [[nodiscard]] QString freshFile() const;
    void start(const QString& file);
    void addNote();
    void showState();
    void showEnd(const RecordingResult& result);

    LiveRun& liveRun_;
    NoticeBar& notices_;
    QAction* record_;
    QAction* recordTo_;
    QAction* note_;
    QLabel* status_;
    QMenu* scopes_ = nullptr;
    QString scopeRemark_; ///< for the status line; empty if all is kept
    QString file_;
    double now_ = 0.0; ///< the run's time
};

} // namespace chatter
