#include "app/gui/workspaces/stability/learnt_panel.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/parts/scroll_area.h"
#include "app/gui/shared/state/setup_document.h"
#include "app/gui/workspaces/stability/cut_words.h"
#include "app/gui/workspaces/stability/verdict_row.h"
#include "core/jobs/stability/learning_jobs.h"
#include "core/jobs/stability/practice_machine.h"
#include "core/process/materials.h"
#include "core/process/process_kind.h"
#include "core/setup_file/examples.h"
#include "core/wording/learn.h"
#include "widgets/form/setup_text.h"
#include "widgets/look/label_text.h"
#include "widgets/look/sentence_text.h"

#include <QAction>
#include <QApplication>
#include <QBoxLayout>
#include <QPushButton>
#include <QTreeWidget>

#include <cmath>

namespace chatter {
namespace {

QString sentencesOf(const std::vector<Message>& messages, bool inches) {
    QStringList sentences;
    for (const Message& message : messages) {
        sentences << inWords(message, inches);
    }
    return sentences.join(u' ');
}

/// The weakest in each direction, and any that the setup lacks.
QString learntModesText(const Learnt& learnt) {
    QStringList parts;
    for (const Mode& mode : learnt.modes) {
        const auto weaker = [&](const Mode& other) {
            return other.place() == mode.place() &&
                   other.stiffness * other.dampingRatio < mode.stiffness * mode.dampingRatio;
        };
        if (std::ranges::none_of(learnt.modes, weaker)) {
            parts << QObject::tr("%1 Hz ± %2 % in %3")
                         .arg(fixedText(mode.frequencyHz),
                              fixedText(std::ceil(mode.spread.frequency / percent)), placeText(mode.place()));
        }
    }
    return QObject::tr("Weakest modes: %1.").arg(parts.join(QStringLiteral(", ")));
}

} // namespace

LearntPanel::LearntPanel(const LearningJobs& learning, const Workbench& bench)
    : learning_(learning),
      bench_(bench),
      heading_(plainLabel({}, "heading")),
      doubts_(plainLabel({}, "remark")),
      nextLabel_(plainLabel({})),
      story_(plainLabel({}, "caption")),
      remark_(plainLabel({}, "caption")),
      table_(new QTreeWidget),
      machine_(JobRunner::Overtaken::Cancelled, [this](const Message& message) {
          lastPractice_ = inWords(message);
          showLearnt();
      }) {
    heading_->setObjectName(QStringLiteral("learntFrom"));
    doubts_->setObjectName(QStringLiteral("learntDoubts"));
    nextLabel_->setObjectName(QStringLiteral("nextCut"));
    story_->setObjectName(QStringLiteral("practiceStory"));
    table_->setAccessibleName(tr("Safe cuts"));
    styleCutTable(*table_);
    table_->setMinimumHeight(8 * fontMetrics().height());

    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->setContentsMargins(10, 10, 10, 10);
    column->addWidget(heading_);
    column->addWidget(doubts_);
    column->addWidget(createTrial());
    column->addWidget(table_, 1);
    column->addWidget(remark_);
    column->addStretch();
    QScrollArea* scroll = scrollArea(content);
    auto* whole = new QVBoxLayout(this);
    whole->setContentsMargins({});
    whole->addWidget(scroll);

    const auto choose = [this](QTreeWidgetItem* row) {
        Q_EMIT chosen(cuts_.at(static_cast<std::size_t>(table_->indexOfTopLevelItem(row))).point);
    };
    connect(table_, &QTreeWidget::itemClicked, this, choose);
    connect(table_, &QTreeWidget::itemActivated, this, choose);
    connect(&learning, &LearningJobs::changed, this, &LearntPanel::showLearnt);
    connect(&bench.inches, &QAction::toggled, this, &LearntPanel::showLearnt);
    connect(&bench.document, &SetupDocument::replaced, this, [this] { practiceEnded_ = false; });
    for (const auto change : {&SetupDocument::replaced, &SetupDocument::edited}) {
        connect(&bench.document, change, this, [this] {
            machine_.cancel();
            lastPractice_.clear();
            mostRemoved_ = 0.0;
        });
    }
}

QWidget* LearntPanel::createTrial() {
    auto* trial = new QWidget;
    auto* column = new QVBoxLayout(trial);
    column->setContentsMargins(0, 0, 0, 6);
    column->addWidget(nextLabel_);
    verdicts_ = createVerdictRow(tr("the next cut"), [this](Observation cut) {
        if (next_) {
            cut.speedRpm = next_->speedRpm;
            cut.depth = next_->depth;
            Q_EMIT observed(cut);
        }
    });
    column->addWidget(verdicts_);
    practice_ = addButton(*column, tr("Cut it on the simulated machine"), [this] { practise(); });
    practice_->setObjectName(QStringLiteral("practise"));
    column->addWidget(story_);
    ending_ = addButton(*column, tr("End the practice, and describe my own tool"), [this] { endPractice(); });
    ending_->setObjectName(QStringLiteral("endPractice"));
    ending_->setToolTip(tr("Removes the simulated cuts. The setup stays, for you to change."));
    return trial;
}

void LearntPanel::practise() {
    if (!next_ || machine_.busy()) {
        return;
    }
    machine_.run([this, setup = bench_.document.setup(),
                  point = next_.value()](const std::stop_token& stop) -> JobRunner::Delivery {
        const std::optional<PracticeCut> made = practiseCut(setup, point, stop);
        if (!made) {
            return {};
        }
        return [this, made] {
            const Observation& cut = made->cut;
            mostRemoved_ = made->mostRemoved;
            lastPractice_ =
                cut.outcome == Outcome::Stable ? tr("The last cut was stable.")
                : cut.outcome == Outcome::Chatter
                    ? tr("The last cut chattered at %1 Hz.").arg(fixedText(cut.chatterHz.value_or(0.0)))
                    : tr("The last cut was on the verge of chatter.");
            Q_EMIT observed(cut);
        };
    });
}

void LearntPanel::endPractice() {
    SetupDocument& document = bench_.document;
    practiceEnded_ = true;
    machine_.cancel();
    Setup setup = document.setup();
    if (setup.name == loadExample(practiceExample).setup.name) {
        setup.name = cutterName(setup, typicalMaterials(), bench_.inches.isChecked()).toStdString();
    }
    std::vector<Observation> cuts = document.cuts();
    std::erase_if(cuts, [](const Observation& cut) { return cut.judge == Judge::Simulation; });
    table_->setFocus();
    document.edit(std::move(setup), std::move(cuts), tr("end the practice"));
    showLearnt();
}

void LearntPanel::showLearnt() {
    const bool inches = bench_.inches.isChecked();
    const Learnt* learnt = learning_.learnt();
    showTrial(learnt);
    if (learnt == nullptr) {
        heading_->setText(learning_.failure().empty() ? tr("Learning…") : tr("Nothing can be learnt"));
        if (!learning_.failure().empty()) {
            for (QWidget* part :
                 std::initializer_list<QWidget*>{nextLabel_, verdicts_, practice_, story_, ending_}) {
                part->hide();
            }
            remark_->clear();
            showText(*doubts_, inWords(learning_.failure(), inches));
            showCuts({});
        }
        return;
    }
    const std::size_t count = learnt->belief.learntCount();
    heading_->setText(count == 0
                          ? (learnt->belief.cuts().empty() ? tr("No cuts yet")
                                                           : tr("None of the cuts holds for this setup"))
                          : tr("Learnt from %1").arg(inWords(say::countOfCuts(count))));
    // Only a contradiction, or the loss of all that was learnt, calls for the colour of a warning.
    const bool grave = learnt->contradicted || (count == 0 && !learnt->belief.cuts().empty());
    const QString doubts = sentencesOf(learnt->doubts, inches);
    showText(*doubts_, grave ? doubts : QString());
    showCuts(learnt->proposal);
    remark_->setText(QStringList{grave ? QString() : doubts, sentencesOf(learnt->proposal.doubts, inches),
                                 learntModesText(*learnt)}
                         .join(u' ')
                         .simplified());
}

void LearntPanel::showTrial(const Learnt* learnt) {
    const bool simulated = !practiceEnded_ && bench_.document.example() == QLatin1String(practiceExample);
    const std::optional<ProposedCut> next = learnt != nullptr ? learnt->proposal.next : std::nullopt;
    next_ = next ? std::optional(next->point) : std::nullopt;
    if (learnt == nullptr) {
        // The buttons wait, but keep the keyboard.
        return;
    }
    if (!next && isAncestorOf(QApplication::focusWidget())) {
        table_->setFocus();
    }
    verdicts_->setVisible(next && !simulated);
    practice_->setVisible(next && simulated);
    ending_->setVisible(simulated);
    showText(*nextLabel_,
             next ? tr("Try next: %1. It is %2 likely to be stable%3")
                        .arg(programCells(learnt->belief.setup(), next->point, bench_.inches.isChecked())
                                 .join(QStringLiteral(", ")),
                             chanceText(next->chance),
                             simulated ? QStringLiteral(".") : tr(". Cut it, and say if it"))
                  : inWords(say::noTestIsWorthIt()));
    QString story = lastPractice_;
    if (const std::optional<ProposedCut>& best = learnt->proposal.best; mostRemoved_ > 0.0 && best) {
        story += tr(" The best cut so far removes %1 % of the most that the simulated machine can.")
                     .arg(fixedText(best->load.removalRate.value_or(0.0) / mostRemoved_ / percent));
    } else if (story.isEmpty()) {
        story = tr("This is a simulation. The machine's modes are hidden, and only the tool's dimensions are "
                   "known. Cut a few times, and watch the chart sharpen.");
    }
    showText(*story_, simulated ? story : QString());
}

void LearntPanel::showCuts(const Proposal& proposal) {
    const bool inches = bench_.inches.isChecked();
    const Setup& setup = bench_.document.setup();
    const SizedUnit length = lengthUnit(inches);
    const SizedUnit removal = removalUnit(inches);
    cuts_ = proposal.others;
    if (proposal.best) {
        cuts_.insert(cuts_.begin(), *proposal.best);
    }
    table_->setHeaderLabels(
        {tr("Best\ncuts"), tr("Speed\nrpm"), tr("Feed\n%1").arg(shownFeed(setup, 1.0, inches).unit.name),
         (setup.process.kind().depthIsWidth ? tr("Width\n%1") : tr("Depth\n%1")).arg(length.name),
         tr("Removal\n%1").arg(removal.name), tr("Chance\nstable")});
    table_->clear();
    for (const ProposedCut& cut : cuts_) {
        const ShownFeed feed = shownFeed(setup, cut.point.speedRpm, inches);
        addCutRow(*table_, {SizedUnit().number(cut.point.speedRpm), numberOrDash(feed.unit, feed.value),
                            length.number(cut.point.depth), numberOrDash(removal, cut.load.removalRate),
                            chanceText(cut.chance)});
    }
}

} // namespace chatter
