#include "app/gui/workspaces/stability/learnt_width_pane.h"

#include "app/gui/shared/parts/labels.h"
#include "core/jobs/stability/learning_jobs.h"
#include "core/process/engagement.h"
#include "widgets/look/label_text.h"
#include "widgets/look/units.h"
#include "widgets/stability/chart_plot.h"

#include <QAction>
#include <QBoxLayout>
#include <QTimer>

namespace chatter {
namespace {

class LearntWidthPane : public QWidget {
public:
    LearntWidthPane(LearningJobs& learning, const QAction& inches) : learning_(learning), inches_(inches) {
        widest_->setObjectName(QStringLiteral("safeWidth"));
        chart_->setTraits({.depthIsWidth = true});
        const auto showUnit = [this](bool inInches) {
            chart_->setDepthUnit(inInches ? DepthUnit::Inch : DepthUnit::Millimetre);
        };
        connect(&inches, &QAction::toggled, this, showUnit);
        showUnit(inches.isChecked());
        auto* column = new QVBoxLayout(this);
        column->setContentsMargins(10, 10, 4, 4);
        column->addWidget(widest_);
        column->addWidget(chart_, 1);
        // The point is chosen on the main chart.
        connect(chart_, &ChartPlot::pointMoved, this, [this] { chart_->setPoint(cut_); });
        connect(&learning, &LearningJobs::changed, this, [this] {
            widest_->clear();
            chart_->setHint(tr("Learning…"));
            chart_->setChart(nullptr, {});
        });
        connect(&learning, &LearningJobs::widthSolved, this, &LearntWidthPane::showSolved);
    }

private:
    void showEvent(QShowEvent* /*event*/) override { learning_.setWidthWanted(true); }
    void hideEvent(QHideEvent* /*event*/) override {
        // The window may be going, and the jobs with it.
        QTimer::singleShot(0, this, [this] { learning_.setWidthWanted(isVisible()); });
    }

    void showSolved(const WidthChances& solved) {
        const Learnt* learnt = learning_.learnt();
        if (learnt == nullptr) {
            return;
        }
        const SizedUnit length = lengthUnit(inches_.isChecked());
        const QString cut = tr("At %1 rpm and %2 deep")
                                .arg(fixedText(solved.point.speedRpm), length.text(solved.point.depth));
        widest_->setText(
            solved.safeWidth
                ? tr("%1, the cut is 90 % safe up to %2 wide.").arg(cut, length.text(*solved.safeWidth))
                : tr("%1, no width is 90 % safe.").arg(cut));
        const ChartGrid& grid = solved.chart.chart->grid;
        chart_->setRange({grid.speedsRpm.first, grid.speedsRpm.last}, {0.0, grid.depths.last});
        chart_->setLimits({advisableSpeedsRpm(learnt->belief.setup())});
        chart_->setChart(solved.chart.chart, solved.chart.boundary);
        cut_ = {solved.point.speedRpm, engagementOf(learnt->belief.setup()).sweptWidth.value_or(0.0)};
        chart_->setPoint(cut_);
    }

    LearningJobs& learning_;
    const QAction& inches_;
    OperatingPoint cut_;
    QLabel* widest_ = plainLabel({});
    ChartPlot* chart_ = new ChartPlot(tr("Chance at this depth"));
};

} // namespace

QWidget* createLearntWidthPane(LearningJobs& learning, const QAction& inches) {
    return new LearntWidthPane(learning, inches);
}

} // namespace chatter
