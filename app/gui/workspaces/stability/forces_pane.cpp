#include "app/gui/workspaces/stability/forces_pane.h"

#include "app/gui/shared/parts/labels.h"
#include "core/jobs/stability/stability_jobs.h"
#include "widgets/look/sentence_text.h"
#include "widgets/stability/cut_series.h"

#include <QAction>
#include <QVBoxLayout>

namespace chatter {
namespace {

using Task = StabilityJobs::Task;

class ForcesPane : public QWidget {
public:
    ForcesPane(const StabilityJobs& jobs, const QAction& inches) : inches_(inches) {
        figures_->setObjectName(QStringLiteral("forceFigures"));
        doubt_->setObjectName(QStringLiteral("forceDoubt"));
        wall_->setToolTip(tr("Positive where too little is removed"));
        auto* column = new QVBoxLayout(this);
        column->setContentsMargins(10, 10, 4, 4);
        column->addWidget(doubt_);
        column->addWidget(figures_);
        column->addWidget(forces_, 1);
        column->addWidget(wall_, 1);
        connect(&inches, &QAction::toggled, this, &ForcesPane::showCut);
        connect(&jobs, &StabilityJobs::outdated, this, [this](Task task) {
            if (task == Task::Forces) {
                empty(tr("Computing…"));
            }
        });
        connect(&jobs, &StabilityJobs::failed, this, [this](Task task, const Message& message) {
            if (task == Task::Forces) {
                empty(inWords(message, inches_.isChecked()));
            }
        });
        connect(&jobs, &StabilityJobs::forcesSolved, this, [this](const SteadyCut& cut, Stability stability) {
            cut_ = cut;
            doubt_->setText(stability == Stability::Undecided
                                ? tr("This cut may chatter, and then these figures do not hold.")
                                : tr("This cut chatters, so these figures do not hold."));
            doubt_->setVisible(stability != Stability::Stable);
            wall_->setHint(tr("While the speed varies, no vibration is steady."));
            showCut();
        });
    }

private:
    void empty(const QString& hint) {
        cut_.reset();
        doubt_->hide();
        figures_->clear();
        for (SeriesPlot* plot : {forces_, wall_}) {
            plot->setHint(hint);
            plot->clear();
        }
    }

    void showCut() {
        if (!cut_) {
            return;
        }
        const bool inches = inches_.isChecked();
        const SizedUnit force = forceUnit(inches);
        const SizedUnit small = smallLengthUnit(inches);
        QStringList lines{tr("Peak force %1. Mean x %2, y %3, z %4.")
                              .arg(force.text(cut_->peakForce), force.text(cut_->meanForce[0]),
                                   force.text(cut_->meanForce[1]), force.text(cut_->meanForce[2]))};
        if (cut_->load.power && cut_->load.torque) {
            lines << tr("Power %1, torque %2.")
                         .arg(shownUnit("kW", inches).text(*cut_->load.power),
                              shownUnit("N m", inches).text(*cut_->load.torque));
        }
        if (!cut_->wall.empty()) {
            const auto words = [&](double error) {
                return (error >= 0.0 ? tr("%1 too little") : tr("%1 too much"))
                    .arg(small.text(std::abs(error)));
            };
            const auto [least, most] = cut_->wallErrors();
            lines << (least == 0.0 && most == 0.0
                          ? tr("The wall is true, since the setup is rigid across the feed.")
                          : tr("At the tip %1 is removed; at worst %2.")
                                .arg(words(cut_->wall.front().error), words(most > -least ? most : least)));
        }
        if (cut_->edgesLeave) {
            lines << tr("That is uncertain: the vibration lifts the teeth out of a part of the cut.");
        }
        if (cut_->roughness) {
            lines << tr("Roughness from the feed marks: Ra %1, Rt %2.")
                         .arg(small.text(cut_->roughness->ra), small.text(cut_->roughness->rt));
        }
        figures_->setText(lines.join(u'\n'));
        showForces(*forces_, *cut_, inches);
        showWall(*wall_, *cut_, inches);
    }

    const QAction& inches_;
    std::optional<SteadyCut> cut_;
    QLabel* doubt_ = plainLabel({}, "problem");
    QLabel* figures_ = plainLabel({});
    SeriesPlot* forces_ = new SeriesPlot(tr("Forces on the tool"));
    SeriesPlot* wall_ = new SeriesPlot(tr("Wall error"));
};

} // namespace

QWidget* createForcesPane(const StabilityJobs& jobs, const QAction& inches) {
    return new ForcesPane(jobs, inches);
}

} // namespace chatter
