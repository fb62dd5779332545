#include "app/gui/workspaces/stability/cuts_panel.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/parts/setup_menu.h"
#include "app/gui/shared/state/setup_document.h"
#include "app/gui/workspaces/stability/survey_panel.h"
#include "app/gui/workspaces/stability/verdict_row.h"
#include "core/base/error.h"
#include "core/jobs/stability/learning_jobs.h"
#include "core/jobs/stability/stability_jobs.h"
#include "core/process/process_kind.h"
#include "core/setup_file/examples.h"
#include "core/setup_file/test_cuts_file.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/form/setup_text.h"
#include "widgets/look/label_text.h"
#include "widgets/look/sentence_text.h"
#include "widgets/stability/chart_plot.h"

#include <QAction>
#include <QFileDialog>
#include <QHeaderView>
#include <QShortcut>
#include <QTreeWidget>

#include <algorithm>

namespace chatter {
namespace {

QString seenWord(const Observation& cut) {
    const QString other =
        cut.outcome == Outcome::Transitional ? QObject::tr("between") : QObject::tr("chatter");
    return cut.outcome == Outcome::Stable ? QObject::tr("stable") : other;
}

QString modelWord(const JudgedCut& cut) {
    if (cut.predicted.stability == Stability::Undecided) {
        return QStringLiteral("–");
    }
    const QString word =
        cut.predicted.stability == Stability::Stable ? QObject::tr("stable") : QObject::tr("chatter");
    return cut.right.value_or(true) ? word : QStringLiteral("✗ ") + word;
}

/// Those of the cut itself, such as its width, its feed and the stick-out, which the next cut may change.
std::vector<std::pair<std::string, double>> cutValuesOf(const Setup& setup) {
    const ProcessKind& kind = setup.process.kind();
    std::vector<std::pair<std::string, double>> values;
    for (const Parameter& parameter : parametersOf(setup)) {
        const std::string& key = parameter.path.key;
        if (key == stickOutKey && !parameter.values.empty()) {
            values.emplace_back(key, parameter.values.front());
        } else if (parameter.path.table == kind.name && parameter.key->need == Need::Required &&
                   settingNamed(key) != nullptr &&
                   std::ranges::count(kind.cutterKeys, key) + std::ranges::count(kind.materialKeys, key) ==
                       0) {
            values.emplace_back(key, parameter.values.front());
        }
    }
    return values;
}

} // namespace

CutsPanel::CutsPanel(StabilityJobs& jobs, const LearningJobs& learning, ChartPlot& chart,
                     const Workbench& bench)
    : jobs_(jobs),
      learning_(learning),
      chart_(chart),
      bench_(bench),
      table_(new QTreeWidget),
      tally_(plainLabel({})),
      problem_(plainLabel({}, "problem")),
      own_(plainLabel({}, "caption")),
      reader_(JobRunner::Overtaken::Cancelled,
              [this](const Message& message) { showText(*problem_, inWords(message)); }) {
    tally_->setObjectName(QStringLiteral("measuredTally"));
    problem_->setObjectName(QStringLiteral("cutsProblem"));
    problem_->setMinimumWidth(1);
    problem_->hide();
    table_->setAccessibleName(tr("Test cuts"));
    table_->setRootIsDecorated(false);
    table_->setUniformRowHeights(true);
    table_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    table_->setMinimumHeight(4 * fontMetrics().height());
    table_->header()->setSectionsMovable(false);
    table_->header()->setMinimumSectionSize(1);
    table_->header()->setStretchLastSection(false);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(10, 10, 10, 10);
    column->addWidget(tally_);
    column->addWidget(problem_);
    column->addWidget(table_, 1);
    column->addWidget(own_);
    addButtons();

    const auto chooseRow = [this](QTreeWidgetItem* row) {
        if (table_->selectedItems().size() <= 1) {
            choose(static_cast<std::size_t>(table_->indexOfTopLevelItem(row)));
        }
    };
    connect(table_, &QTreeWidget::itemClicked, this, chooseRow);
    connect(table_, &QTreeWidget::itemActivated, this, chooseRow);
    connect(&chart, &ChartPlot::cutClicked, this, &CutsPanel::choose);
    new QShortcut(QKeySequence::Delete, table_, this, &CutsPanel::removeSelected, Qt::WidgetShortcut);
    connect(&bench.inches, &QAction::toggled, this, [this] { showCuts(shown_); });
    connect(&bench.document, &SetupDocument::replaced, this, [this] {
        reader_.cancel();
        problem_->hide();
        table_->clear();
        bench_.notices.withdraw(std::exchange(told_, {}));
    });
    connect(&learning, &LearningJobs::changed, this, &CutsPanel::markCuts);
    followJobs();
}

void CutsPanel::addButtons() {
    auto* column = static_cast<QVBoxLayout*>(layout());
    QHBoxLayout* row = nullptr;
    const auto add = [&](const QString& text, const QString& purpose, const auto& act) {
        QPushButton* button = addButton(*row, text, act);
        button->setAccessibleName(purpose);
        button->setToolTip(purpose);
        button->setMinimumWidth(1);
        return button;
    };
    column->addWidget(plainLabel(tr("I cut the chosen point, and it"), "caption"));
    column->addWidget(
        createVerdictRow(tr("the chosen point"), [this](const Observation& cut) { addChosenPoint(cut); }));
    column->addLayout(row = new QHBoxLayout);
    const std::array ofSelection{
        add(tr("Overrule"), tr("Reverse the verdict on the selected test cuts"),
            [this] { overruleSelected(); }),
        add(tr("Remove"), tr("Remove the selected test cuts"), [this] { removeSelected(); })};
    for (QPushButton* button : ofSelection) {
        button->setEnabled(false);
        connect(table_, &QTreeWidget::itemSelectionChanged, button,
                [this, button] { button->setEnabled(!table_->selectedItems().isEmpty()); });
    }
    column->addLayout(row = new QHBoxLayout);
    add(tr("Open…"), tr("Open test cuts from a CSV file"), [this] {
        const QString file = QFileDialog::getOpenFileName(
            this, tr("Open test cuts"), {}, tr("Tables (*.csv *.txt *.tsv *.xlsx *.gz);;All files (*)"));
        if (!file.isEmpty()) {
            load(file);
        }
    });
    add(tr("Example"), tr("Open published test cuts with their setup"),
        [this] { bench_.setupMenu.openExample(exampleTestCuts().front().name); });
}

void CutsPanel::followJobs() {
    using Task = StabilityJobs::Task;
    connect(&jobs_, &StabilityJobs::outdated, this, [this](Task task) {
        if (task == Task::Cuts) {
            // What was observed still holds; only the model's verdicts go.
            std::vector<JudgedCut> unjudged;
            for (const Observation& cut : bench_.document.cuts()) {
                unjudged.push_back({cut, {}, {}});
            }
            tally_->setText(unjudged.empty() ? tr("This setup has no test cuts. They are saved with it.")
                                             : tr("Counting…"));
            showCuts(std::move(unjudged));
        }
    });
    connect(&jobs_, &StabilityJobs::failed, this, [this](Task task, const Message& message) {
        if (task == Task::Cuts && !shown_.empty()) {
            tally_->setText(inWords(message));
        }
    });
    connect(&jobs_, &StabilityJobs::cutsJudged, this, [this](const std::vector<JudgedCut>& cuts) {
        tally_->setText(tallyOf(cuts));
        showCuts(cuts);
    });
}

QString CutsPanel::ownValuesOf(const Observation& cut, bool onlyOthers) const {
    const Setup& setup = bench_.document.setup();
    QStringList parts;
    for (const auto& [key, value] : cut.settings) {
        const std::optional<Parameter> parameter =
            parameterAt(setup, findParameter(setup, key).value_or(ParameterPath()));
        if (parameter && (!onlyOthers || parameter->effective() != value)) {
            parts << QString::fromUtf8(parameter->key->label).toLower() + u' ' +
                         valueText(*parameter->key, value, bench_.inches.isChecked());
        }
    }
    return parts.join(QStringLiteral(", "));
}

void CutsPanel::showCuts(std::vector<JudgedCut> cuts) {
    const SizedUnit length = lengthUnit(bench_.inches.isChecked());
    // Each step of a drag comes by here.
    if (cuts.empty() && shown_.empty() && table_->headerItem()->text(2) == length.name) {
        return;
    }
    table_->setHeaderLabels({tr("Cut"), tr("rpm"), length.name, tr("Was"), tr("Model"), tr("Hz")});
    shown_ = std::move(cuts);
    markCuts();
    // The rows stay, and with them the user's place.
    while (table_->topLevelItemCount() > std::ssize(shown_)) {
        delete table_->topLevelItem(table_->topLevelItemCount() - 1);
    }
    for (int index = 0; const JudgedCut& judged : shown_) {
        QTreeWidgetItem* row =
            index < table_->topLevelItemCount() ? table_->topLevelItem(index) : new QTreeWidgetItem(table_);
        const Observation& cut = judged.cut;
        ++index;
        const QStringList cells{cut.name.empty() ? QString::number(index) : QString::fromStdString(cut.name),
                                SizedUnit().number(pointOf(cut).speedRpm),
                                length.number(pointOf(cut).depth),
                                seenWord(cut),
                                modelWord(judged),
                                cut.chatterHz ? fixedText(*cut.chatterHz) : QString()};
        for (int column = 0; column < cells.size(); ++column) {
            row->setText(column, cells[column]);
        }
        row->setToolTip(0, literalTip(cells.front()));
    }
    table_->setColumnHidden(5, std::ranges::none_of(shown_, [](const JudgedCut& each) {
                                return each.cut.chatterHz.has_value();
                            }));
    fitColumns();
    const auto chosenRow = static_cast<std::size_t>(table_->currentIndex().row());
    const QString own = chosenRow < shown_.size() ? ownValuesOf(shown_[chosenRow].cut, false) : QString();
    showText(*own_, own.isEmpty() ? own : tr("Its own values: %1.").arg(own));
}

void CutsPanel::resizeEvent(QResizeEvent* /*event*/) {
    fitColumns();
}

void CutsPanel::fitColumns() {
    table_->header()->resizeSections(QHeaderView::ResizeToContents);
    const int digit = fontMetrics().horizontalAdvance(u'0');
    table_->setColumnWidth(4, 8 * digit);
    // A long name gives way to the numbers, and has its tip.
    const int others = table_->header()->length() - table_->columnWidth(0);
    const int room = layout()->contentsRect().width() - 2 * table_->frameWidth() - others;
    table_->setColumnWidth(0, std::min(table_->columnWidth(0), std::max(4 * digit, room)));
}

void CutsPanel::markCuts() {
    std::vector<JudgedCut> marked = shown_;
    if (const Learnt* learnt = learning_.learnt();
        learnt != nullptr && learnt->cuts.size() == shown_.size()) {
        marked = learnt->cuts;
    } else if (learning_.active()) {
        std::ranges::for_each(marked, [](JudgedCut& each) { each.right.reset(); });
    }
    chart_.setMeasuredCuts(std::move(marked));
}

bool CutsPanel::keep(std::vector<Observation> cuts, const QString& what) {
    problem_->hide();
    if (cuts.size() > maxKeptCuts) {
        showText(*problem_, tr("That would make %1 test cuts, and a setup holds %2 at the most.")
                                .arg(cuts.size())
                                .arg(maxKeptCuts));
        return false;
    }
    if (cuts != bench_.document.cuts()) {
        bench_.document.edit(bench_.document.setup(), std::move(cuts), what);
    }
    return true;
}

void CutsPanel::load(const QString& file) {
    reader_.run([this, file, setup = bench_.document.setup()](const std::stop_token&) -> JobRunner::Delivery {
        const std::vector<Observation> cuts = loadTestCuts(file.toStdString());
        if (cuts.size() <= maxKeptCuts) {
            checkCutsFit(setup, cuts);
        }
        return [this, cuts] {
            std::vector<Observation> all = bench_.document.cuts();
            const std::vector<Observation>& present = bench_.document.cuts();
            // Those that are there may have been given values since.
            std::ranges::copy_if(cuts, std::back_inserter(all), [&](const Observation& cut) {
                return std::ranges::none_of(present,
                                            [&](const Observation& other) { return isSameCut(cut, other); });
            });
            if (all.size() == present.size()) {
                showText(*problem_, tr("The setup has all the cuts of that table already."));
            } else {
                keep(std::move(all), tr("open test cuts"));
            }
        };
    });
}

void CutsPanel::add(std::vector<Observation> cuts, const QString& origin) {
    std::vector<Observation> all = bench_.document.cuts();
    std::erase_if(all, [start = origin.toStdString() + ','](const Observation& cut) {
        return cut.name.starts_with(start);
    });
    for (Observation& cut : cuts) {
        cut.settings = cutValuesOf(bench_.document.setup());
        all.push_back(std::move(cut));
    }
    keep(std::move(all), tr("add test cuts"));
}

bool CutsPanel::addMade(const Observation& made) {
    std::vector<Observation> all = bench_.document.cuts();
    all.emplace_back(made).settings = cutValuesOf(bench_.document.setup());
    return keep(std::move(all), tr("add a test cut"));
}

void CutsPanel::addChosenPoint(Observation cut) {
    if (const std::optional<OperatingPoint> point = chart_.point()) {
        cut.speedRpm = point->speedRpm;
        cut.depth = point->depth;
        if (addMade(cut)) {
            table_->setCurrentItem(table_->topLevelItem(table_->topLevelItemCount() - 1));
            Q_EMIT chosen(*point);
        }
    }
}

void CutsPanel::overruleSelected() {
    std::vector<Observation> all = bench_.document.cuts();
    for (int index = 0; Observation & cut : all) {
        if (table_->topLevelItem(index++)->isSelected()) {
            cut.outcome = cut.outcome == Outcome::Stable ? Outcome::Chatter : Outcome::Stable;
            cut.judge = cut.judge == Judge::Detector ? Judge::User : cut.judge;
        }
    }
    keep(std::move(all), tr("overrule test cuts"));
}

void CutsPanel::removeSelected() {
    std::vector<Observation> rest;
    for (int index = 0; const JudgedCut& judged : shown_) {
        if (!table_->topLevelItem(index++)->isSelected()) {
            rest.push_back(judged.cut);
        }
    }
    table_->setCurrentItem(nullptr);
    keep(std::move(rest), tr("remove test cuts"));
}

void CutsPanel::choose(std::size_t index) {
    SetupDocument& document = bench_.document;
    const Observation cut = document.cuts().at(index);
    table_->setCurrentItem(table_->topLevelItem(static_cast<int>(index)));
    const QString name = table_->currentItem()->text(0);
    bench_.notices.withdraw(std::exchange(told_, {}));
    try {
        if (const Setup own = setupFor(document.setup(), cut); own != document.setup()) {
            told_ = tr("The setup now has the values of cut %1: %2. Ctrl+Z takes them back.")
                        .arg(name, ownValuesOf(cut, true));
            document.edit(own, withValuesHeld(document.cuts(), document.setup(), cut),
                          tr("take the values of a test cut"));
            bench_.notices.tell(told_);
        }
        showCuts(shown_);
        Q_EMIT chosen(pointOf(cut));
    } catch (const Error& error) {
        told_ = tr("The setup cannot take the values of cut %1: %2").arg(name, inWords(error.message()));
        bench_.notices.tell(told_);
    }
}

} // namespace chatter
