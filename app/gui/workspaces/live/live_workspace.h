// The Live workspace: controls, banner and plots, wired to the live run's engine.
#pragma once

#include "app/gui/shared/parts/banner_text.h"
#include "app/gui/workspaces/base/workspace.h"
#include "app/gui/workspaces/live/alarm.h"
#include "widgets/signal/scene.h"

class QLabel;

namespace chatter {

class ChartPane;
class DetectorTabs;
class IndicatorPlot;
class LiveDetectors;
class MachineBar;
class ProgramLine;
class ToolBar;

class LiveWorkspace : public Workspace {
public:
    explicit LiveWorkspace(const Workbench& bench);

    [[nodiscard]] QString title() const override;
    [[nodiscard]] std::optional<bool> modified() const override { return std::nullopt; }
    [[nodiscard]] bool showsSetup() const override { return false; }
    [[nodiscard]] Claim claim(const QString& file, bool inView) const override;
    void open(const QStringList& files, const CutConditions& given) override;
    [[nodiscard]] bool mayClose() override;

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QWidget* createPlots(const Workbench& bench);
    void addActions(QMenu& menu);
    void followEngine();
    void followMachine();
    void withdrawLosses(NoticeBar& notices);
    void begin();
    void showFrame(const DisplayFrame& frame);
    void showSummary();
    void showStatus();
    void showScene();
    void setHints(const QString& hint);
    void apply();
    void changeSpeed(double speedRpm);

    LiveRun& liveRun_;
    QAction& inches_;
    LiveStatus status_;
    CutConditions typedAtStart_;
    Scene scene_;
    std::vector<Channel> channels_;
    double appliedAt_ = 0.0;
    Banner* banner_;
    ProgramLine* program_;
    QLabel* misfit_;
    ToolBar* tools_ = nullptr;
    MachineBar* machine_ = nullptr;
    ChartPane* chart_;
    QWidget* underSpectrum_ = nullptr; ///< one of these two holds the chart
    QWidget* chartTab_ = nullptr;
    IndicatorPlot* indicator_ = nullptr;
    DetectorTabs* tabs_ = nullptr;
    LiveDetectors* detectors_ = nullptr;
    std::vector<ScenePlot*> plots_;
    QAction* apply_ = nullptr;
    QAction* sound_ = nullptr;
    QString loss_; ///< the notice of a signal that is not back yet
    Alarm alarm_;
};

} // namespace chatter
