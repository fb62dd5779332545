// The Review workspace: a session or a recording, after the cut.
#pragma once

#include "app/gui/workspaces/base/workspace.h"
#include "core/jobs/review/review_jobs.h"

#include <QUndoStack>
#include <QWidget>

namespace chatter {

class ReviewCommands;
class ReviewFiles;
struct TestCut;

/// Its panes are made when it is first shown.
class ReviewWorkspace : public QWidget {
    Q_OBJECT

public:
    explicit ReviewWorkspace(const Workbench& bench);
    ~ReviewWorkspace() override;

    [[nodiscard]] ReviewJobs& jobs() { return jobs_; }
    [[nodiscard]] ReviewFiles& files() { return *files_; }
    /// Of the labels and notes.
    [[nodiscard]] QUndoStack& history() { return history_; }
    /// Its commands, which work while it is in view.
    [[nodiscard]] QMenu& menu() { return *menu_; }
    [[nodiscard]] QString title() const;
    /// What is open, for the status bar.
    [[nodiscard]] QString status() const;

    /// Given the labelled stretches for the stability chart, and the name of their file.
    std::function<void(const std::vector<TestCut>&, const QString&)> chartCuts;

Q_SIGNALS:
    void built();

private:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;
    void build();
    QWidget* createProgress();

    Workbench bench_;
    ReviewJobs jobs_;
    QUndoStack history_;
    QMenu* menu_;
    NoticeBar* notices_;
    ReviewFiles* files_;
    ReviewCommands* commands_ = nullptr;
};

} // namespace chatter
