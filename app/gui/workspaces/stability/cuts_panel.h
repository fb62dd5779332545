// Lays measured and simulated cuts over the chart, and counts how many the model gets right.
#pragma once

#include "core/jobs/runner/job_runner.h"
#include "core/stability/judge_cuts.h"

#include <QWidget>

class QLabel;

namespace chatter {

class ChartPlot;
class SetupMenu;
class StabilityJobs;

class CutsPanel : public QWidget {
    Q_OBJECT

public:
    CutsPanel(StabilityJobs& jobs, ChartPlot& chart, SetupMenu& setups);

    /// If it cannot be read, the panel says why and the cuts stay as they were.
    void load(const QString& fileOrExample);
    /// To the cuts that are there, in place of those whose names begin with `origin` and a comma.
    void add(const std::vector<Observation>& cuts, const QString& origin);
    [[nodiscard]] const std::vector<Observation>& cuts() const { return cuts_; }

Q_SIGNALS:
    void loaded();

private:
    void followJobs(ChartPlot& chart);
    void take(std::vector<Observation> cuts, const QString& origin);
    void showProblem(const QString& message);

    StabilityJobs& jobs_;
    std::vector<Observation> cuts_;
    QLabel* origin_;
    QLabel* measured_;
    QLabel* problem_;
    QLabel* simulated_;
    QWidget* clear_ = nullptr;
    JobRunner reader_;
};

} // namespace chatter
