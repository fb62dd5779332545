// The chart of the setup in use, with the present speed and depth and the stretches that were cut.
#pragma once

#include "app/gui/workspaces/base/workspace.h"
#include "core/detect/stretch_log.h"
#include "core/jobs/runner/job_runner.h"
#include "core/monitor/run.h"
#include "core/stability/chart.h"
#include "core/stability/test_cuts.h"

#include <QTimer>
#include <QWidget>

class QLabel;

namespace chatter {

class ChartPlot;

class ChartPane : public QWidget {
public:
    explicit ChartPane(const Workbench& bench);

    /// Why the chart does not rank the advice; empty if it does.
    void setNote(const std::string& note);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    void followEngine();
    void showSetup();
    void setDepth(std::optional<double> depth);
    void showPoint();
    void showStretches();
    void drawStretches(const std::vector<JudgedCut>& cuts);
    void solve();
    void solveAt(double coarseness);
    void fail(const QString& message);

    LiveRun& liveRun_;
    ChartPlot* plot_;
    QLabel* note_;
    QString subtitle_;
    std::shared_ptr<const Model> model_;
    std::optional<OperatingPoint> centre_; ///< for which the range was chosen
    std::optional<double> givenRpm_;
    std::optional<double> measuredRpm_;
    std::optional<double> depth_;
    std::optional<double> sourceDepth_;
    bool simulated_ = false;
    StretchLog log_;
    QTimer rest_;
    JobRunner chartRunner_;
    JobRunner stretchRunner_;
};

} // namespace chatter
