#include "app/gui/workspaces/stability/survey_panel.h"

#include "app/gui/shared/parts/labels.h"
#include "core/jobs/stability/stability_jobs.h"
#include "widgets/look/sentence_text.h"
#include "widgets/stability/chart_plot.h"

#include <QCheckBox>
#include <QVBoxLayout>

namespace chatter {

QString tallyOf(const std::vector<JudgedCut>& cuts) {
    const auto [right, judged, others] = scoreOf(cuts);
    QString text = QObject::tr("The model gets %1 of %2 right.").arg(right).arg(judged);
    if (others > 0) {
        text += QObject::tr(" Not counted: %1 transitional or undecided.").arg(others);
    }
    return text;
}

QWidget* createSurveyPanel(StabilityJobs& jobs, ChartPlot& chart) {
    using Task = StabilityJobs::Task;
    auto* survey = new QCheckBox(QObject::tr("Simulate a grid of cuts"));
    QLabel* tally = plainLabel({});
    tally->setObjectName(QStringLiteral("simulatedTally"));
    auto* panel = new QWidget;
    auto* column = new QVBoxLayout(panel);
    column->setContentsMargins({});
    column->addWidget(plainLabel(QObject::tr("Simulated cuts"), "heading"));
    column->addWidget(survey);
    column->addWidget(tally);
    QObject::connect(survey, &QCheckBox::toggled, &jobs, &StabilityJobs::setSurvey);
    QObject::connect(&jobs, &StabilityJobs::outdated, panel, [tally, &chart](Task task) {
        if (task == Task::Survey) {
            chart.setSimulatedCuts({});
            tally->clear();
        }
    });
    QObject::connect(&jobs, &StabilityJobs::failed, panel, [tally, &jobs](Task task, const Message& message) {
        if (task == Task::Survey && jobs.traits() != nullptr) {
            tally->setText(inWords(message));
        }
    });
    QObject::connect(
        &jobs, &StabilityJobs::surveyed, panel, [tally, &jobs, &chart](const std::vector<JudgedCut>& cuts) {
            chart.setSimulatedCuts(cuts);
            tally->setText(jobs.busy(Task::Survey) ? QObject::tr("Simulating: %1 so far…").arg(cuts.size())
                                                   : tallyOf(cuts));
        });
    return panel;
}

} // namespace chatter
