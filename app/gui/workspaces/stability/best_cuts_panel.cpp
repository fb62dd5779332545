#include "app/gui/workspaces/stability/best_cuts_panel.h"

#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/state/setup_document.h"
#include "core/jobs/stability/stability_jobs.h"
#include "widgets/form/shown_unit.h"
#include "widgets/look/label_text.h"
#include "widgets/look/sentence_text.h"
#include "widgets/stability/chart_plot.h"
#include "widgets/stability/cut_series.h"

#include <QHeaderView>
#include <QSlider>
#include <QTreeWidget>
#include <QVBoxLayout>

namespace chatter {
namespace {

using Task = StabilityJobs::Task;

constexpr int widestMarginPercent = 60;
constexpr double kilowatt = 1000.0;

/// In three digits, and never with an exponent.
QString figure(double value) {
    return value >= 100.0 ? fixedText(value) : shortText(value, 3);
}

QString limitName(BestCut::Limit limit) {
    switch (limit) {
    case BestCut::Limit::Power:
        return QObject::tr("power");
    case BestCut::Limit::Torque:
        return QObject::tr("torque");
    case BestCut::Limit::View:
        return QObject::tr("view");
    case BestCut::Limit::Wall:
        return QObject::tr("wall error");
    case BestCut::Limit::Bursts:
        return QObject::tr("bursts");
    case BestCut::Limit::Chatter:
        break;
    }
    return QObject::tr("chatter");
}

} // namespace

BestCutsPanel::BestCutsPanel(StabilityJobs& jobs, ChartPlot& chart, const SetupDocument& document)
    : jobs_(jobs),
      chart_(chart),
      document_(document),
      table_(new QTreeWidget),
      remark_(plainLabel({}, "caption")),
      loadLabel_(plainLabel({})),
      excess_(plainLabel({}, "problem")) {
    table_->setAccessibleName(tr("Best cuts"));
    table_->setRootIsDecorated(false);
    table_->setAllColumnsShowFocus(true);
    table_->setFrameShape(QFrame::NoFrame);
    table_->setColumnCount(5);
    table_->setStyleSheet(
        QStringLiteral("QTreeView::item { padding: 4px } "
                       "QHeaderView::section { background: transparent; border: none; padding: 2px 7px }"));
    table_->setMinimumSize(38 * fontMetrics().horizontalAdvance(u'0'), 5 * fontMetrics().height());
    table_->setMaximumHeight(13 * fontMetrics().height());
    table_->header()->setSectionsMovable(false);
    table_->header()->setDefaultAlignment(Qt::AlignRight | Qt::AlignTop);
    table_->header()->setStretchLastSection(false);
    table_->header()->setSectionResizeMode(QHeaderView::Stretch);
    table_->header()->setSectionResizeMode(0, QHeaderView::ResizeToContents);
    loadLabel_->setObjectName(QStringLiteral("load"));
    excess_->setObjectName(QStringLiteral("excess"));

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(10, 10, 10, 10);
    column->addWidget(plainLabel(tr("Best cuts in view"), "heading"));
    column->addLayout(createMarginRow());
    column->addWidget(table_, 1);
    column->addWidget(remark_);
    column->addSpacing(10);
    column->addWidget(plainLabel(tr("The chosen point"), "heading"));
    column->addWidget(loadLabel_);
    column->addWidget(excess_);
    column->addStretch();

    const auto choose = [this](QTreeWidgetItem* row) {
        Q_EMIT chosen(cuts_.at(static_cast<std::size_t>(table_->indexOfTopLevelItem(row))).point);
    };
    connect(table_, &QTreeWidget::itemClicked, this, choose);
    connect(table_, &QTreeWidget::itemActivated, this, choose);
    followJobs();
}

QLayout* BestCutsPanel::createMarginRow() {
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setAccessibleName(tr("Safety margin"));
    slider->setToolTip(tr("How far the depth stays below chatter, also if the speed is slightly off"));
    auto* amount = new QLabel;
    amount->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    amount->setFixedWidth(6 * fontMetrics().horizontalAdvance(u'0'));
    const auto setMargin = [this, amount](int percentage) {
        amount->setText(tr("%1 %").arg(percentage));
        jobs_.setSafetyMargin(percentage * percent);
    };
    slider->setRange(0, widestMarginPercent);
    slider->setValue(qRound(defaultSafetyMargin / percent));
    setMargin(slider->value());
    connect(slider, &QSlider::valueChanged, this, setMargin);
    auto* row = new QHBoxLayout;
    row->addWidget(new QLabel(slider->accessibleName()));
    row->addWidget(slider, 1);
    row->addWidget(amount);
    return row;
}

void BestCutsPanel::followJobs() {
    connect(&jobs_, &StabilityJobs::outdated, this, [this](Task task) {
        if (task == Task::Best) {
            take({}, tr("Computing…"));
        } else if (task == Task::Point) {
            point_.reset();
            showLoad();
        }
    });
    connect(&jobs_, &StabilityJobs::failed, this, [this](Task task, const Message& message) {
        if (task == Task::Best || task == Task::Bands) {
            take({}, inWords(message));
        }
    });
    connect(&jobs_, &StabilityJobs::bestCutsFound, this, [this](const std::vector<BestCut>& cuts) {
        take(cuts, cuts.empty() ? tr("No cut in view keeps this margin within the machine's limits.")
                                : tr("By removal rate. Click a row to choose its point."));
    });
    connect(&jobs_, &StabilityJobs::pointSolved, this, [this](const SolvedPoint& solved) {
        point_ = solved.point;
        load_ = solved.load;
        showLoad();
    });
}

void BestCutsPanel::setInches(bool inches) {
    inches_ = inches;
    showCuts();
    showLoad();
}

void BestCutsPanel::take(std::vector<BestCut> cuts, const QString& remark) {
    remark_->setText(remark);
    if (cuts.empty() && cuts_.empty()) {
        return;
    }
    cuts_ = std::move(cuts);
    markCuts(isVisible());
    showCuts();
}

void BestCutsPanel::showEvent(QShowEvent*) {
    markCuts(true);
}

void BestCutsPanel::hideEvent(QHideEvent*) {
    markCuts(false);
}

void BestCutsPanel::markCuts(bool shown) {
    std::vector<OperatingPoint> points(shown ? cuts_.size() : 0);
    for (std::size_t index = 0; index < points.size(); ++index) {
        points[index] = cuts_[index].point;
    }
    chart_.setBestCuts(std::move(points));
}

QString BestCutsPanel::rateUnit() const {
    return removalUnit(inches_).name;
}

QString BestCutsPanel::rateText(const MachineLoad& load) const {
    return load.removalRate ? figure(*load.removalRate / removalUnit(inches_).size) : QStringLiteral("–");
}

void BestCutsPanel::showCuts() {
    const ShownUnit unit = shownUnit("mm", inches_);
    table_->setHeaderLabels({QString(), tr("Speed\nrpm"), depthWord(jobs_.traits()) + u'\n' + unit.name,
                             tr("Removal\n%1").arg(rateUnit()), tr("Limited\nby")});
    table_->clear();
    for (const BestCut& cut : cuts_) {
        auto* row = new QTreeWidgetItem({QString::number(table_->topLevelItemCount() + 1),
                                         fixedText(cut.point.speedRpm),
                                         figure(cut.point.depth / (unit.size * millimetre)),
                                         rateText(cut.load), limitName(cut.limitedBy)});
        for (int column = 0; column < row->columnCount(); ++column) {
            row->setData(column, Qt::TextAlignmentRole, (Qt::AlignRight | Qt::AlignVCenter).toInt());
        }
        table_->addTopLevelItem(row);
    }
}

void BestCutsPanel::showLoad() {
    QStringList lines;
    QStringList excesses;
    if (point_) {
        lines << (load_.removalRate ? tr("Removal rate %1 %2").arg(rateText(load_), rateUnit())
                                    : tr("The removal rate needs the setup's diameter or feed."));
        if (load_.power) {
            lines << tr("Power %1 kW").arg(figure(*load_.power / kilowatt));
        }
        if (load_.torque) {
            lines << tr("Torque %1 N m").arg(figure(*load_.torque));
        }
        const Excess excess = excessOf(document_.setup(), point_->speedRpm, load_);
        if (excess.speed) {
            excesses << tr("speed");
        }
        if (excess.power) {
            excesses << tr("power");
        }
        if (excess.torque) {
            excesses << tr("torque");
        }
        if (const SpeedVariation& variation = document_.setup().variation; variation.active()) {
            lines << tr("The swing of speed needs %1 rpm/s")
                         .arg(figure(variation.acceleration(point_->speedRpm)));
        }
        if (excess.acceleration) {
            excesses << tr("acceleration");
        }
    }
    loadLabel_->setText(lines.join(u'\n'));
    excess_->setText(
        excesses.isEmpty() ? QString() : tr("Beyond the machine's limits: %1.").arg(excesses.join(tr(", "))));
    excess_->setHidden(excesses.isEmpty());
}

} // namespace chatter
