// The setup's test cuts: their table, their marks on the chart, and how many the model gets right.
#pragma once

#include "app/gui/workspaces/base/workbench.h"
#include "core/jobs/runner/job_runner.h"
#include "core/stability/judge_cuts.h"

#include <QWidget>

class QLabel;
class QTreeWidget;

namespace chatter {

class ChartPlot;
class LearningJobs;
class StabilityJobs;

class CutsPanel : public QWidget {
    Q_OBJECT

public:
    CutsPanel(StabilityJobs& jobs, const LearningJobs& learning, ChartPlot& chart, const Workbench& bench);

    /// Adds those of a table that are not there yet. If it cannot be read, the panel says why.
    void load(const QString& file);
    /// In place of those whose names begin with `origin` and a comma.
    void add(std::vector<Observation> cuts, const QString& origin);
    /// One that was made with the setup as it stands. False if the setup cannot hold it.
    bool addMade(const Observation& made);

Q_SIGNALS:
    /// The setup has taken that cut's own values.
    void chosen(const chatter::OperatingPoint& point);

private:
    void addButtons();
    void followJobs();
    /// False if the setup cannot hold them, which the panel then says.
    bool keep(std::vector<Observation> cuts, const QString& what);
    void addChosenPoint(Observation cut);
    void overruleSelected();
    void removeSelected();
    void choose(std::size_t index);
    void showCuts(std::vector<JudgedCut> cuts);
    void resizeEvent(QResizeEvent* event) override;
    void fitColumns();
    void markCuts();
    [[nodiscard]] QString ownValuesOf(const Observation& cut, bool onlyOthers) const;

    StabilityJobs& jobs_;
    const LearningJobs& learning_;
    ChartPlot& chart_;
    const Workbench bench_;
    std::vector<JudgedCut> shown_;
    QTreeWidget* table_;
    QLabel* tally_;
    QLabel* problem_;
    QLabel* own_;
    QString told_;
    JobRunner reader_;
};

} // namespace chatter
