#include "app/gui/workspaces/stability/best_cuts_panel.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/state/setup_document.h"
#include "app/gui/workspaces/stability/cut_words.h"
#include "core/jobs/stability/stability_jobs.h"
#include "widgets/look/sentence_text.h"
#include "widgets/stability/chart_plot.h"

#include <QSlider>
#include <QTreeWidget>
#include <QVBoxLayout>

namespace chatter {
namespace {

using Task = StabilityJobs::Task;

QString limitName(BestCut::Limit limit) {
    switch (limit) {
    case BestCut::Limit::Power:
        return QObject::tr("power");
    case BestCut::Limit::Torque:
        return QObject::tr("torque");
    case BestCut::Limit::Search:
        return QObject::tr("search");
    case BestCut::Limit::FluteLength:
        return QObject::tr("flutes");
    case BestCut::Limit::Wall:
        return QObject::tr("wall");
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
      margin_(new QSlider(Qt::Horizontal)),
      table_(new QTreeWidget),
      remark_(plainLabel({}, "caption")),
      loadLabel_(plainLabel({})),
      excess_(plainLabel({}, "problem")) {
    table_->setAccessibleName(tr("Best cuts"));
    styleCutTable(*table_);
    remark_->setObjectName(QStringLiteral("bestRemark"));
    loadLabel_->setObjectName(QStringLiteral("load"));
    excess_->setObjectName(QStringLiteral("excess"));

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(10, 10, 10, 10);
    column->addWidget(table_, 1);
    column->addLayout(createMarginRow());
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
    margin_->setAccessibleName(tr("Safety margin"));
    margin_->setToolTip(tr("How far the depth stays below chatter, also if the speed is 1 % off"));
    auto* amount = new QLabel;
    amount->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    amount->setFixedWidth(6 * fontMetrics().horizontalAdvance(u'0'));
    margin_->setRange(0, qRound(widestSafetyMargin / percent));
    connect(margin_, &QSlider::valueChanged, this, [this, amount](int percentage) {
        amount->setText(tr("%1 %").arg(percentage));
        jobs_.setPlanning(margin(), lengthUnit(inches_).size);
        Q_EMIT marginChanged();
    });
    setMargin(defaultSafetyMargin);
    auto* row = new QHBoxLayout;
    row->addWidget(new QLabel(margin_->accessibleName()));
    row->addWidget(margin_, 1);
    row->addWidget(amount);
    return row;
}

double BestCutsPanel::margin() const {
    return margin_->value() * percent;
}

void BestCutsPanel::setMargin(double margin) {
    margin_->setValue(qRound(margin / percent));
}

void BestCutsPanel::followJobs() {
    connect(&jobs_, &StabilityJobs::outdated, this, [this](Task task) {
        if (task == Task::Best) {
            take({}, {tr("Computing…").toStdString()});
        } else if (task == Task::Point) {
            point_.reset();
            showLoad();
        }
    });
    connect(&jobs_, &StabilityJobs::failed, this, [this](Task task, const Message& message) {
        if (task == Task::Best || task == Task::Plan) {
            take({}, {message});
        }
    });
    connect(&jobs_, &StabilityJobs::bestCutsFound, this, [this](const BestCutPlan& plan) {
        std::vector<Message> remarks{(plan.cuts.empty()
                                          ? tr("No cut keeps this margin within the limits.")
                                          : tr("One for each lobe. Click a row to choose its point."))
                                         .toStdString(),
                                     plan.searched};
        remarks.insert(remarks.end(), plan.doubts.begin(), plan.doubts.end());
        take(plan.cuts, std::move(remarks));
    });
    connect(&jobs_, &StabilityJobs::pointSolved, this, [this](const SolvedPoint& solved) {
        point_ = solved.point;
        load_ = solved.load;
        showLoad();
    });
}

void BestCutsPanel::setInches(bool inches) {
    if (std::exchange(inches_, inches) != inches) {
        jobs_.setPlanning(margin(), lengthUnit(inches).size);
    }
    showCuts();
    showLoad();
}

void BestCutsPanel::take(std::vector<BestCut> cuts, std::vector<Message> remarks) {
    if (cuts.empty() && cuts_.empty() && remarks == remarks_) {
        return;
    }
    cuts_ = std::move(cuts);
    remarks_ = std::move(remarks);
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

void BestCutsPanel::showCuts() {
    const Setup& setup = document_.setup();
    const SizedUnit length = lengthUnit(inches_);
    const SizedUnit removal = removalUnit(inches_);
    const SizedUnit surface = shownUnit("m/min", inches_);
    table_->setHeaderLabels(
        {QString(), tr("Speed\nrpm"), tr("Feed\n%1").arg(shownFeed(setup, 1.0, inches_).unit.name),
         depthWord(jobs_.traits()) + u'\n' + length.name, tr("Edge\n%1").arg(surface.name),
         tr("Removal\n%1").arg(removal.name), tr("Limited\nby")});
    table_->headerItem()->setToolTip(4, tr("The cutting speed"));
    table_->clear();
    for (const BestCut& cut : cuts_) {
        const ShownFeed feed = shownFeed(setup, cut.point.speedRpm, inches_);
        addCutRow(*table_, {SizedUnit().number(cut.point.speedRpm), numberOrDash(feed.unit, feed.value),
                            length.number(cut.point.depth),
                            numberOrDash(surface, cuttingSpeedAt(setup, cut.point.speedRpm)),
                            numberOrDash(removal, cut.load.removalRate), limitName(cut.limitedBy)});
    }
    QStringList sentences;
    for (const Message& remark : remarks_) {
        sentences << inWords(remark, inches_);
    }
    remark_->setText(sentences.join(u' '));
}

void BestCutsPanel::showLoad() {
    const Setup& setup = document_.setup();
    QStringList lines;
    const auto add = [&](const QString& words, std::string_view unit, std::optional<double> value) {
        if (value) {
            lines << words.arg(shownUnit(unit, inches_).text(*value));
        }
    };
    if (point_) {
        add(tr("Cutting speed %1"), "m/min", cuttingSpeedAt(setup, point_->speedRpm));
        add(tr("Removal rate %1"), "cm³/min", load_.removalRate);
        if (!load_.removalRate) {
            lines << tr("The removal rate needs the setup's diameter or feed.");
        }
        add(tr("Power %1"), "kW", load_.power);
        add(tr("Torque %1"), "N m", load_.torque);
        if (setup.variation.active()) {
            add(tr("The swing of speed needs %1"), "rpm/s", setup.variation.acceleration(point_->speedRpm));
        }
    }
    loadLabel_->setText(lines.join(u'\n'));
    showText(*excess_, point_ ? excessSentences(setup, *point_, load_, inches_).join(u'\n') : QString());
}

} // namespace chatter
