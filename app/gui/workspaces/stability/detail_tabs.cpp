#include "app/gui/workspaces/stability/detail_tabs.h"

#include "app/gui/shared/parts/splitter.h"
#include "app/gui/shared/state/setup_document.h"
#include "app/gui/workspaces/stability/forces_pane.h"
#include "core/dynamics/response_curve.h"
#include "core/jobs/stability/stability_jobs.h"
#include "core/process/process_kind.h"
#include "widgets/look/sentence_text.h"
#include "widgets/stability/boundary_frequency_plot.h"
#include "widgets/stability/growth_plot.h"
#include "widgets/stability/vibration_plot.h"
#include "widgets/stability/wheel_plot.h"

#include <QAction>
#include <QTabWidget>

#include <algorithm>

namespace chatter {
namespace {

using Task = StabilityJobs::Task;

GrowthCurve curveOf(const ShortSimulation& simulation) {
    GrowthCurve curve{.times = simulation.times, .growthRate = simulation.growthRate};
    for (std::size_t index = 0; index < simulation.times.size(); ++index) {
        curve.amplitudes.push_back((simulation.highs[index] - simulation.lows[index]) / 2.0);
    }
    return curve;
}

class DetailTabs : public QTabWidget {
public:
    DetailTabs(StabilityJobs& jobs, const SetupDocument& document, const QAction& inches, QWidget* bestCuts,
               QWidget* overWidth, QWidget* nyquist)
        : jobs_(jobs) {
        setObjectName(QStringLiteral("stabilityDetails"));
        addTab(bestCuts, tr("Best cuts"));
        const int forces = addTab(createForcesPane(jobs, inches), tr("Forces"));
        const int width = addTab(overWidth, tr("Width"));
        const auto followProcess = [this, &document, forces, width] {
            setTabVisible(forces, !document.setup().process.kind().grinding);
            setTabVisible(width, hasRadialDepth(document.setup()));
        };
        connect(&document, &SetupDocument::replaced, this, followProcess);
        addTab(nyquist, tr("Nyquist"));
        addTab(splitter("stabilityTrials", Qt::Vertical, {{vibration_, 42}, {growth_, 42}, {wheel_, 58}}),
               tr("Simulation"));
        const int boundary =
            addTab(splitter("stabilityBoundary", Qt::Vertical, {{overNatural_, 50}, {overSpindle_, 50}}),
                   tr("Boundary"));
        connect(this, &QTabWidget::currentChanged, &jobs,
                [&jobs, boundary](int tab) { jobs.setBandsWanted(tab == boundary); });
        followProcess();
        overSpindle_->setScale(BoundaryFrequencyPlot::Scale::OverSpindle);
        overSpindle_->setAccessibleName(tr("Boundary chatter over speed"));

        vibration_->setInches(inches.isChecked());
        connect(&inches, &QAction::toggled, vibration_, &VibrationPlot::setInches);
        connect(&jobs, &StabilityJobs::failed, this, [this, &jobs](Task task, const Message& message) {
            // That there is no model, the chart has said already.
            clear(task, jobs.traits() ? inWords(message) : tr("Nothing to show."));
        });
        connect(&jobs, &StabilityJobs::outdated, this, [this](Task task) { clear(task, tr("Computing…")); });
        connect(&jobs, &StabilityJobs::pointSolved, this, &DetailTabs::showPoint);
        connect(&jobs, &StabilityJobs::simulated, this, &DetailTabs::showSimulation);
        connect(
            &jobs, &StabilityJobs::bandsSolved, this,
            [this, &document](const GridAxis& speedsRpm, const std::vector<std::vector<StableBand>>& bands) {
                const Mode mode = weakestResonance(document.setup());
                for (BoundaryFrequencyPlot* plot : {overNatural_, overSpindle_}) {
                    plot->setHint(tr("No boundary in the chart's view."));
                    plot->setBands(speedsRpm, bands, mode.frequencyHz);
                }
            });
    }

private:
    void showPoint(const SolvedPoint& solved) {
        overNatural_->setSpeed(solved.point.speedRpm);
        overSpindle_->setSpeed(solved.point.speedRpm);
        speedRpm_ = solved.point.speedRpm;
        waves_ = solved.result.waves;
    }

    void showSimulation(const ShortSimulation& simulation) {
        growth_->setCurve(curveOf(simulation));
        vibration_->setSpans(simulation.times, simulation.lows, simulation.highs);
        // Where several waves decay alike, the liveliest is not the one that shapes the wheel: then no
        // number.
        const bool agreed = simulation.frequencyHz && waves_ &&
                            waves_ == qRound(*simulation.frequencyHz / spindleHz(speedRpm_));
        wheel_->setRevolutions(simulation.wheelBefore, simulation.wheelLast, agreed ? waves_ : std::nullopt);
    }

    void clear(Task task, const QString& hint) {
        std::vector<Plot*> plots;
        if (task == Task::Simulation) {
            plots = {vibration_, growth_, wheel_};
            const bool hasWheel =
                jobs_.traits() && std::ranges::count(jobs_.traits()->layers, Layer::Waves) > 0;
            wheel_->setHidden(!hasWheel);
            vibration_->setHidden(hasWheel);
            vibration_->setSpans({}, {}, {});
            growth_->setCurve({});
            wheel_->setRevolutions({}, {}, {});
        } else if (task == Task::Bands) {
            plots = {overNatural_, overSpindle_};
            overNatural_->setBands({}, {}, 1.0);
            overSpindle_->setBands({}, {}, 1.0);
        }
        for (Plot* plot : plots) {
            plot->setHint(hint);
        }
    }

    const StabilityJobs& jobs_;
    VibrationPlot* vibration_ = new VibrationPlot;
    GrowthPlot* growth_ = new GrowthPlot;
    WheelPlot* wheel_ = new WheelPlot;
    BoundaryFrequencyPlot* overNatural_ = new BoundaryFrequencyPlot;
    BoundaryFrequencyPlot* overSpindle_ = new BoundaryFrequencyPlot;
    double speedRpm_ = 0.0;
    std::optional<int> waves_;
};

} // namespace

QWidget* createDetailTabs(StabilityJobs& jobs, const SetupDocument& document, const QAction& inches,
                          QWidget* bestCuts, QWidget* width, QWidget* nyquist) {
    return new DetailTabs(jobs, document, inches, bestCuts, width, nyquist);
}

} // namespace chatter
