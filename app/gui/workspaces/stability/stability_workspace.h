// The Stability workspace: the setup's form, its chart, and all that follows the chosen point.
#pragma once

#include "app/gui/workspaces/base/workspace.h"
#include "core/stability/point.h"

class QTabWidget;

namespace chatter {

class Answer;
class BestCutsPanel;
class ChartPlot;
class CutsPanel;
class FramedChart;
class LearningJobs;
class LearntPanel;
class NyquistPane;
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
    void exportFigure(Plot& plot) override;
    QWidget* createSidePanel();
    void followUser();
    void followChart();
    void followPlanning();
    // These three are in stability_learning.cpp.
    void followLearning();
    /// Shows `learnt` in place of `plain` while the chart is a belief's.
    QWidget* eitherOf(QWidget* plain, QWidget* learnt);
    void showLearnt();

    void openSetup();
    void followSetup();
    void followSolver();
    void followCuts();
    void followUntaken();
    void showUnits();
    void requestChart();
    void storeView();
    /// By the user. From then on the point stays where it is.
    void choose(const OperatingPoint& point);
    void chooseAndReveal(const OperatingPoint& point);
    /// Until the user chooses one, the point is the best cut.
    void followBest(const OperatingPoint& point);
    void showPoint(const OperatingPoint& point);
    void tellRefusal(const QString& cause);
    void runInLive();

    StabilityJobs* jobs_;
    LearningJobs* learning_;
    ChartPlot* chart_;
    FramedChart* framed_;
    SetupForm* form_;
    PointBar* bar_;
    ResultStrip* strip_;
    Answer* answer_;
    SensitivityPanel* sensitivity_;
    CutsPanel* cuts_;
    BestCutsPanel* best_;
    LearntPanel* learnt_;
    NyquistPane* nyquist_;
    QTabWidget* side_;
    OperatingPoint point_; ///< 0 until there is one
    bool pointIsChosen_ = false;
    QString refusal_;
    QString bandFailure_;
    bool begun_ = false;
    bool opening_ = false;
};

} // namespace chatter
