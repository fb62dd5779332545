#include "app/gui/workspaces/stability/width_pane.h"

#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/state/setup_document.h"
#include "core/jobs/stability/stability_jobs.h"
#include "core/process/engagement.h"
#include "widgets/look/label_text.h"
#include "widgets/look/sentence_text.h"
#include "widgets/stability/chart_plot.h"
#include "widgets/stability/cut_series.h"

#include <QAction>
#include <QTimer>
#include <QVBoxLayout>

namespace chatter {
namespace {

using Task = StabilityJobs::Task;

class WidthPane : public QWidget {
public:
    WidthPane(StabilityJobs& jobs, const SetupDocument& document, const QAction& inches)
        : jobs_(jobs), document_(document), inches_(inches) {
        widest_->setObjectName(QStringLiteral("widestCut"));
        auto* column = new QVBoxLayout(this);
        column->setContentsMargins(10, 10, 4, 4);
        column->addWidget(widest_);
        column->addWidget(chart_, 1);
        column->addWidget(limits_, 1);
        column->addWidget(rates_);
        connect(&inches, &QAction::toggled, this, &WidthPane::showSolved);
        // The point is chosen on the main chart.
        connect(chart_, &ChartPlot::pointMoved, this, &WidthPane::markCut);
        connect(&jobs, &StabilityJobs::outdated, this, [this](Task task) {
            if (task == Task::Width) {
                empty(tr("Computing…"));
            }
        });
        connect(&jobs, &StabilityJobs::failed, this, [this](Task task, const Message& message) {
            if (task == Task::Width) {
                empty(inWords(message, inches_.isChecked()));
            }
        });
        connect(&jobs, &StabilityJobs::widthSolved, this, [this](const SolvedWidth& solved) {
            solved_ = solved;
            showSolved();
        });
    }

private:
    void showEvent(QShowEvent* /*event*/) override { jobs_.setWidthWanted(true); }
    void hideEvent(QHideEvent* /*event*/) override {
        // The window may be going, and the jobs with it.
        QTimer::singleShot(0, this, [this] { jobs_.setWidthWanted(isVisible()); });
    }

    void empty(const QString& hint) {
        solved_.reset();
        widest_->clear();
        rates_->clear();
        chart_->setNote({});
        chart_->setHint(hint);
        chart_->setChart(nullptr, {});
        limits_->setHint(hint);
        limits_->clear();
    }

    [[nodiscard]] double presentWidth() const {
        return engagementOf(document_.setup()).sweptWidth.value_or(0.0);
    }

    void markCut() {
        chart_->setPoint(solved_ ? std::optional(OperatingPoint{solved_->point.speedRpm, presentWidth()})
                                 : std::nullopt);
    }

    void showSolved() {
        if (!solved_) {
            return;
        }
        const bool inches = inches_.isChecked();
        const SizedUnit length = lengthUnit(inches);
        const OperatingPoint& point = solved_->point;
        const StableBand& first = solved_->narrowest;
        const QString cut =
            tr("At %1 rpm and %2 deep").arg(fixedText(point.speedRpm), length.text(point.depth));
        if (!first.upper) {
            widest_->setText(tr("%1, every width is stable, up to a full slot.").arg(cut));
        } else {
            widest_->setText((first.undecidedAbove ? tr("%1, the cut is stable to at least %2 wide.")
                                                   : tr("%1, the widest stable cut is %2."))
                                 .arg(cut, length.text(*first.upper)));
        }
        const ChartGrid& grid = solved_->chart.chart->grid;
        chart_->setDepthUnit(inches ? DepthUnit::Inch : DepthUnit::Millimetre);
        chart_->setTraits(solved_->traits);
        chart_->setRange({grid.speedsRpm.first, grid.speedsRpm.last}, {0.0, grid.depths.last});
        chart_->setNote(solved_->chart.coarse ? tr("Coarse") : QString());
        chart_->setChart(solved_->chart.chart, solved_->chart.boundary);
        markCut();
        rates_->setText(showLimitsOverWidth(*limits_, solved_->limits,
                                            feedSpeed(document_.setup(), point.speedRpm),
                                            {presentWidth(), point.depth}, inches));
    }

    StabilityJobs& jobs_;
    const SetupDocument& document_;
    const QAction& inches_;
    std::optional<SolvedWidth> solved_;
    QLabel* widest_ = plainLabel({});
    QLabel* rates_ = plainLabel({}, "caption");
    ChartPlot* chart_ = new ChartPlot(tr("Width at this depth"));
    SeriesPlot* limits_ = new SeriesPlot(tr("Depth at this speed"));
};

} // namespace

QWidget* createWidthPane(StabilityJobs& jobs, const SetupDocument& document, const QAction& inches) {
    return new WidthPane(jobs, document, inches);
}

} // namespace chatter
