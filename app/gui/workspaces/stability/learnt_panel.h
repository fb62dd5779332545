// What has been learnt from the cuts: the best ones, the one to try next, and what they rest on.
#pragma once

#include "app/gui/workspaces/base/workbench.h"
#include "core/jobs/runner/job_runner.h"
#include "core/learn/proposal.h"

#include <QWidget>

#include <optional>
#include <vector>

class QLabel;
class QTreeWidget;

namespace chatter {

class LearningJobs;
struct Learnt;

class LearntPanel : public QWidget {
    Q_OBJECT

public:
    LearntPanel(const LearningJobs& learning, const Workbench& bench);

Q_SIGNALS:
    void chosen(const chatter::OperatingPoint& point);
    void observed(const chatter::Observation& cut);

private:
    QWidget* createTrial();
    void showLearnt();
    void showCuts(const Proposal& proposal);
    void showTrial(const Learnt* learnt);
    void practise();
    void endPractice();

    const LearningJobs& learning_;
    const Workbench bench_;
    std::vector<ProposedCut> cuts_;
    std::optional<OperatingPoint> next_;
    QString lastPractice_;
    double mostRemoved_ = 0.0; ///< on the simulated machine, once it has cut
    QLabel* heading_;
    QLabel* doubts_;
    QLabel* nextLabel_;
    QLabel* story_;
    QLabel* remark_;
    QTreeWidget* table_;
    QWidget* verdicts_ = nullptr;
    QWidget* practice_ = nullptr;
    QWidget* ending_ = nullptr;
    bool practiceEnded_ = false;
    JobRunner machine_;
};

} // namespace chatter
