// The chart of the setup in use, with the present speed and depth and the stretches that were cut.
#pragma once

#include "app/gui/workspaces/base/workbench.h"
#include "core/detect/advice.h"
#include "core/detect/stretch_log.h"
#include "core/detect/summary.h"
#include "core/jobs/stability/learning_jobs.h"
#include "core/jobs/stability/stability_jobs.h"
#include "core/monitor/run.h"

#include <QWidget>

class QLabel;

namespace chatter {

class ChartPlot;

class ChartPane : public QWidget {
public:
    explicit ChartPane(const Workbench& bench);

    void setAdvice(const std::optional<Advice>& advice);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    void followJobs();
    void followLearning();
    void followEngine();
    void showSetup();
    void setDepth(std::optional<double> depth);
    void showPoint();
    void takeWhole(const AnalysisSummary& summary);
    /// Heard and told, with a depth or not.
    [[nodiscard]] std::vector<Observation> cutsOfRun() const;
    void showStretches();
    void drawStretches(const std::vector<JudgedCut>& cuts);
    void solve();

    LiveRun& liveRun_;
    ChartPlot* plot_;
    QLabel* note_;
    QString subtitle_;

    const ModelTraits* traits_ = nullptr;  ///< null without a setup that has a model
    std::optional<OperatingPoint> centre_; ///< for which the range was chosen
    std::optional<double> givenRpm_;
    std::optional<double> measuredRpm_;
    std::optional<double> depth_;
    std::optional<double> sourceDepth_;
    Observation advised_;
    std::vector<Observation>
        whole_;                    ///< a recording that chattered, if its speed came too late for any stretch
    bool advisedByBelief_ = false; ///< at any time in this run
    bool simulated_ = false;
    StretchLog log_;
    int toolChanges_ = 0;
    std::vector<Observation> told_;
    StabilityJobs jobs_;
    LearningJobs learning_;
};

} // namespace chatter
