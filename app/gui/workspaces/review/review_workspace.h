// The Review workspace: a session or a recording, after the cut.
#pragma once

#include "app/gui/workspaces/base/workspace.h"
#include "core/jobs/review/review_jobs.h"

#include <QUndoStack>

namespace chatter {

class ReviewCommands;
class ReviewFiles;
class ReviewPlots;

/// Its panes are made when it is first shown.
class ReviewWorkspace : public Workspace {
    Q_OBJECT

public:
    explicit ReviewWorkspace(const Workbench& bench);
    ~ReviewWorkspace() override;

    [[nodiscard]] ReviewJobs& jobs() { return jobs_; }
    [[nodiscard]] ReviewFiles& files() { return *files_; }

    [[nodiscard]] QString title() const override;
    [[nodiscard]] std::optional<bool> modified() const override { return jobs_.marksAtRisk(); }
    [[nodiscard]] QString status() const override;
    /// Of the labels and notes.
    [[nodiscard]] QUndoStack& history() override { return history_; }
    /// Its commands work while it is in view.
    [[nodiscard]] QMenu* menu() override { return menu_; }
    [[nodiscard]] Claim claim(const QString& file, bool inView) const override;
    void open(const QStringList& files, const CutConditions& given) override;
    [[nodiscard]] bool mayClose() override;

private:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;
    void build();
    void openAt(const QString& file, double time);
    void showFrom(double time);
    QWidget* createProgress();

    ReviewJobs jobs_;
    QUndoStack history_;
    QMenu* menu_;
    NoticeBar* notices_;
    ReviewFiles* files_;
    ReviewCommands* commands_ = nullptr;
    ReviewPlots* plots_ = nullptr;
    std::optional<std::pair<std::filesystem::path, double>> wanted_; ///< a time, while its file opens
};

} // namespace chatter
