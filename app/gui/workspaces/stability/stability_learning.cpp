// How the workspace follows a belief: its chart, its proposals and its panes.
#include "app/gui/shared/state/setup_document.h"
#include "app/gui/workspaces/stability/cuts_panel.h"
#include "app/gui/workspaces/stability/framed_chart.h"
#include "app/gui/workspaces/stability/learnt_panel.h"
#include "app/gui/workspaces/stability/stability_workspace.h"
#include "core/jobs/stability/learning_jobs.h"
#include "widgets/look/sentence_text.h"
#include "widgets/stability/chart_plot.h"

#include <QStackedWidget>

#include <algorithm>

namespace chatter {

QWidget* StabilityWorkspace::eitherOf(QWidget* plain, QWidget* learnt) {
    auto* both = new QStackedWidget;
    both->addWidget(plain);
    both->addWidget(learnt);
    connect(learning_, &LearningJobs::changed, both,
            [this, both] { both->setCurrentIndex(learning_->active() ? 1 : 0); });
    return both;
}

void StabilityWorkspace::followLearning() {
    connect(learning_, &LearningJobs::changed, this, &StabilityWorkspace::showLearnt);
    connect(learning_, &LearningJobs::chartSolved, this, [this](const SolvedChart& solved) {
        chart_->setNote(learning_->learnt() != nullptr ? QString() : tr("Learning…"));
        chart_->setChart(solved.chart, solved.boundary);
    });
    connect(learnt_, &LearntPanel::chosen, this, &StabilityWorkspace::chooseAndReveal);
    connect(learnt_, &LearntPanel::observed, cuts_, &CutsPanel::addMade);
}

void StabilityWorkspace::showLearnt() {
    const Learnt* learnt = learning_->learnt();
    std::vector<OperatingPoint> marks;
    std::ranges::transform(bench_.document.cuts(), std::back_inserter(marks), pointOf);
    if (learnt == nullptr) {
        chart_->setProposal({}, {});
        if (!learning_->active()) {
            framed_->setMarks(std::move(marks));
        } else if (learning_->failure().empty()) {
            chart_->setUncertainty(nullptr);
            chart_->setNote(tr("Learning…"));
        } else {
            chart_->setHint(inWords(learning_->failure()));
            chart_->setChart(nullptr, {});
        }
        return;
    }
    const auto markOf = [&](const std::optional<ProposedCut>& cut) {
        return cut ? std::optional(marks.emplace_back(cut->point)) : std::nullopt;
    };
    const std::optional<OperatingPoint> best = markOf(learnt->proposal.best);
    chart_->setProposal(best, markOf(learnt->proposal.next));
    framed_->setMarks(std::move(marks));
    if (best) {
        followBest(*best);
    }
}

} // namespace chatter
