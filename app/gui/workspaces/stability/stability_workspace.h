// The Stability workspace: the setup's form, its chart, and all that follows the chosen point.
#pragma once

#include "app/gui/workspaces/base/workspace.h"
#include "core/stability/point.h"

namespace chatter {

class BestCutsPanel;
class ChartPlot;
class CutsPanel;
class PointBar;
class ResultStrip;
class SensitivityPanel;
class SetupForm;
class StabilityJobs;

/// It computes nothing until it is first shown.
class StabilityWorkspace : public Workspace {
public:
    explicit StabilityWorkspace(const Workbench& bench);

    [[nodiscard]] Claim claim(const QString& file, bool inView) const override;
    void open(const QStringList& files, const CutConditions& given) override;
    [[nodiscard]] bool mayClose() override;

private:
    void showEvent(QShowEvent* event) override;
    QWidget* createSidePanel();
    void followUser();
    void followJobs();
    void followPlanning();

    void openSetup();
    void followSetup();
    void followSolver();
    void showUnits();
    void showRange();
    void requestChart();
    void choose(const OperatingPoint& point);
    void runInLive();

    StabilityJobs* jobs_;
    ChartPlot* chart_;
    SetupForm* form_;
    PointBar* bar_;
    ResultStrip* strip_;
    SensitivityPanel* sensitivity_;
    CutsPanel* cuts_;
    BestCutsPanel* best_;
    OperatingPoint point_; ///< 0 until it is chosen
    QString refusal_;
    QString bandFailure_;
    bool begun_ = false;
};

} // namespace chatter
