#include "app/gui/workspaces/stability/cuts_panel.h"

#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/parts/setup_menu.h"
#include "core/jobs/stability/stability_jobs.h"
#include "core/setup_file/examples.h"
#include "core/setup_file/test_cuts_file.h"
#include "widgets/look/sentence_text.h"
#include "widgets/stability/chart_plot.h"

#include <QCheckBox>
#include <QFileDialog>
#include <QPushButton>
#include <QVBoxLayout>

#include <algorithm>

namespace chatter {
namespace {

using Task = StabilityJobs::Task;

QString tally(const std::vector<JudgedCut>& cuts) {
    const auto [right, judged, others] = scoreOf(cuts);
    QString text = QObject::tr("The model gets %1 of %2 right.").arg(right).arg(judged);
    if (others > 0) {
        text += QObject::tr(" Not counted: %1 transitional or undecided.").arg(others);
    }
    return text;
}

} // namespace

CutsPanel::CutsPanel(StabilityJobs& jobs, ChartPlot& chart, SetupMenu& setups)
    : jobs_(jobs),
      origin_(plainLabel({}, "caption")),
      measured_(plainLabel({})),
      problem_(plainLabel({}, "problem")),
      simulated_(plainLabel({})),
      reader_(JobRunner::Overtaken::Cancelled,
              [this](const Message& message) { showProblem(inWords(message)); }) {
    measured_->setObjectName(QStringLiteral("measuredTally"));
    simulated_->setObjectName(QStringLiteral("simulatedTally"));
    auto* buttons = new QHBoxLayout;
    const auto addButton = [&](const QString& text, const QString& purpose, const auto& act) {
        auto* button = new QPushButton(text);
        button->setAccessibleName(purpose);
        button->setToolTip(purpose);
        buttons->addWidget(button);
        connect(button, &QPushButton::clicked, this, act);
        return button;
    };
    addButton(tr("Open…"), tr("Open test cuts from a CSV file"), [this] {
        const QString file = QFileDialog::getOpenFileName(
            this, tr("Open test cuts"), {}, tr("Tables (*.csv *.txt *.tsv *.xlsx *.gz);;All files (*)"));
        if (!file.isEmpty()) {
            load(file);
        }
    });
    addButton(tr("Example"), tr("Open published test cuts with their setup"), [this, &setups] {
        const std::string_view name = exampleTestCuts().front().name;
        if (setups.openExample(name)) {
            load(QString::fromUtf8(name));
        }
    });
    clear_ = addButton(tr("Clear"), tr("Take the test cuts off the chart"), [this] {
        reader_.cancel();
        take({}, {});
    });
    auto* survey = new QCheckBox(tr("Simulate a grid of cuts"));
    connect(survey, &QCheckBox::toggled, &jobs, &StabilityJobs::setSurvey);

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(plainLabel(tr("Test cuts"), "heading"));
    column->addWidget(origin_);
    column->addLayout(buttons);
    column->addWidget(problem_);
    column->addWidget(measured_);
    column->addSpacing(10);
    column->addWidget(plainLabel(tr("Simulated cuts"), "heading"));
    column->addWidget(survey);
    column->addWidget(simulated_);
    take({}, {});
    followJobs(chart);
}

void CutsPanel::followJobs(ChartPlot& chart) {
    connect(&jobs_, &StabilityJobs::outdated, this, [this, &chart](Task task) {
        if (task == Task::Cuts) {
            // What was observed still holds; only the model's verdicts go.
            std::vector<JudgedCut> unjudged;
            for (const Observation& cut : cuts_) {
                unjudged.push_back({.cut = cut});
            }
            chart.setMeasuredCuts(std::move(unjudged));
            measured_->setText(cuts_.empty() ? QString() : tr("Counting…"));
        } else if (task == Task::Survey) {
            chart.setSimulatedCuts({});
            simulated_->clear();
        }
    });
    connect(&jobs_, &StabilityJobs::failed, this, [this](Task task, const Message& message) {
        if (task == Task::Cuts && !cuts_.empty()) {
            measured_->setText(inWords(message));
        } else if (task == Task::Survey && jobs_.traits()) {
            simulated_->setText(inWords(message));
        }
    });
    connect(&jobs_, &StabilityJobs::cutsJudged, this, [this, &chart](const std::vector<JudgedCut>& cuts) {
        chart.setMeasuredCuts(cuts);
        measured_->setText(tally(cuts));
    });
    connect(&jobs_, &StabilityJobs::surveyed, this, [this, &chart](const std::vector<JudgedCut>& cuts) {
        chart.setSimulatedCuts(cuts);
        simulated_->setText(jobs_.busy(Task::Survey) ? tr("Simulating: %1 so far…").arg(cuts.size())
                                                     : tally(cuts));
    });
}

void CutsPanel::load(const QString& fileOrExample) {
    reader_.run([this, fileOrExample](const std::stop_token&) -> JobRunner::Delivery {
        return [this, fileOrExample, cuts = loadTestCuts(fileOrExample.toStdString())] {
            take(cuts, QFileInfo(fileOrExample).fileName());
            Q_EMIT loaded();
        };
    });
}

void CutsPanel::add(const std::vector<Observation>& cuts, const QString& origin) {
    std::vector<Observation> all = cuts_;
    std::erase_if(all, [start = origin.toStdString() + ','](const Observation& cut) {
        return cut.name.starts_with(start);
    });
    const QString sources = all.empty() ? origin : tr("%1 and others").arg(origin);
    all.insert(all.end(), cuts.begin(), cuts.end());
    take(std::move(all), sources);
    Q_EMIT loaded();
}

void CutsPanel::take(std::vector<Observation> cuts, const QString& origin) {
    cuts_ = std::move(cuts);
    origin_->setText(cuts_.empty() ? tr("Measured cuts, from a CSV file.")
                                   : tr("%1 from %2").arg(cuts_.size()).arg(origin));
    clear_->setEnabled(!cuts_.empty());
    showProblem({});
    jobs_.setCuts(cuts_);
}

void CutsPanel::showProblem(const QString& message) {
    problem_->setText(message);
    problem_->setHidden(message.isEmpty());
}

} // namespace chatter
