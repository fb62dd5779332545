#include "app/gui/workspaces/review/review_commands.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/parts/note_edit.h"
#include "app/gui/workspaces/review/compare_pane.h"
#include "app/gui/workspaces/review/narrow_list.h"
#include "app/gui/workspaces/review/player.h"
#include "app/gui/workspaces/review/review_detectors.h"
#include "app/gui/workspaces/review/review_files.h"
#include "app/gui/workspaces/review/review_plots.h"
#include "app/gui/workspaces/review/review_workspace.h"
#include "app/gui/workspaces/review/send_cuts.h"
#include "app/report/report.h"
#include "core/review/episodes.h"
#include "core/review/marking.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/look/label_text.h"
#include "widgets/review/review_text.h"

#include <QAbstractItemView>
#include <QDialogButtonBox>
#include <QMenu>

#include <algorithm>

namespace chatter {
namespace {

class MarksEdit : public QUndoCommand {
public:
    MarksEdit(ReviewJobs& jobs, std::vector<Mark> after, const QString& what)
        : QUndoCommand(what), jobs_(jobs), before_(jobs.marks()), after_(std::move(after)) {}

    void redo() override { jobs_.setMarks(after_); }
    void undo() override { jobs_.setMarks(before_); }

private:
    ReviewJobs& jobs_;
    std::vector<Mark> before_;
    std::vector<Mark> after_;
};

/// It shows the action's icon text, and leaves the keys with the plots.
void addActionButton(QBoxLayout& row, QAction& action) {
    QPushButton* button = addButton(row, {}, [&action] { action.trigger(); });
    button->setFocusPolicy(Qt::TabFocus);
    const auto follow = [button, &action] {
        button->setText(action.iconText());
        button->setEnabled(action.isEnabled());
        button->setToolTip(QStringLiteral("%1 (%2)").arg(
            action.text().remove(u'&'), action.shortcut().toString(QKeySequence::NativeText)));
    };
    follow();
    QObject::connect(&action, &QAction::changed, button, follow);
}

/// Where the list of groups stands for this source.
int chosenGroup(const ReviewJobs& jobs) {
    const std::vector<ChannelGroup>& groups = jobs.reviewed().groups;
    const std::string wanted = jobs.source().options.group.value_or("1");
    const auto named = std::ranges::find(groups, wanted, &ChannelGroup::name);
    return named != groups.end() && jobs.source().options.group ? static_cast<int>(named - groups.begin())
                                                                : QString::fromStdString(wanted).toInt() - 1;
}

} // namespace

ReviewCommands::ReviewCommands(ReviewWorkspace& review, const Workbench& bench, ReviewPlots& plots,
                               ReviewDetectors& detectors, const ComparePane& compare, NoticeBar& notices)
    : review_(review), jobs_(review.jobs()), plots_(plots), detectors_(detectors), player_(new Player(this)) {
    addMoves();
    addMarking();
    addOutputs(bench, compare);
    connect(player_, &Player::noticed, &notices, &NoticeBar::tell);
    connect(&jobs_, &ReviewJobs::opened, player_, &Player::stop);
    connect(&jobs_, &ReviewJobs::started, this, &ReviewCommands::showEnabled);
    connect(&jobs_, &ReviewJobs::ended, this, &ReviewCommands::showEnabled);
    connect(&jobs_, &ReviewJobs::marksChanged, this, &ReviewCommands::showEnabled);
    connect(&plots, &ReviewPlots::focusMoved, this, &ReviewCommands::showEnabled);
}

QAction* ReviewCommands::add(const QString& text, const QKeySequence& key, const std::function<void()>& act,
                             Condition condition) {
    QAction* action = review_.menu()->addAction(text, key, this, act);
    actions_.emplace_back(action, std::move(condition));
    return action;
}

void ReviewCommands::showEnabled() {
    const bool open = review_.isVisible() && jobs_.reviewed().session;
    for (const auto& [action, condition] : actions_) {
        action->setEnabled(open && (!condition || condition()));
    }
}

void ReviewCommands::addMoves() {
    for (const bool next : {false, true}) {
        moves_.push_back(add(
            next ? tr("&Next episode") : tr("&Previous episode"), next ? Qt::Key_N : Qt::Key_P,
            [this, next] { plots_.goTo({episode(next)->start, episode(next)->end}); },
            [this, next] { return episode(next) != nullptr; }));
        moves_.back()->setIconText(next ? tr("Episode ›") : tr("‹ Episode"));
    }
    add(
        tr("&Zoom to the selection"), Qt::Key_Z, [this] { plots_.goTo(plots_.focus()); },
        [this] { return plots_.selection().span().has_value(); });
    QAction* listen = add(tr("&Listen"), Qt::Key_L, [this] {
        player_->playing() ? player_->stop()
                           : player_->play(jobs_.reviewed().session, plots_.channel(), plots_.focusFrames());
    });
    connect(player_, &Player::playingChanged, listen,
            [this, listen] { listen->setText(player_->playing() ? tr("Stop &listening") : tr("&Listen")); });
    moves_.push_back(listen);
    review_.menu()->addSeparator();
}

const Episode* ReviewCommands::episode(bool next) const {
    const double here = plots_.focus().start;
    return next ? episodeAfter(plots_.episodes(), here, !plots_.selection().span())
                : episodeBefore(plots_.episodes(), here);
}

void ReviewCommands::addMarking() {
    // Not while a task runs: a file that is opening would take the place of the new marks.
    const Condition selected = [this] { return plots_.selection().span() && !jobs_.busy(); };
    const auto addLabel = [&](Outcome label, const QString& text, const QString& word, Qt::Key key) {
        marking_.push_back(add(
            text, key,
            [this, label] {
                change(withLabel(jobs_.marks(), plots_.focus().start, plots_.focus().end, label),
                       tr("label"));
            },
            selected));
        marking_.back()->setIconText(word);
    };
    addLabel(Outcome::Stable, tr("Label as &stable"), tr("Stable"), Qt::Key_S);
    addLabel(Outcome::Chatter, tr("Label as &chatter"), tr("Chatter"), Qt::Key_C);
    addLabel(Outcome::Air, tr("Label as &air"), tr("Air"), Qt::Key_A);
    marking_.push_back(add(tr("No&te…"), Qt::Key_T, [this] { editNote(); }, selected));
    marking_.push_back(add(
        tr("Re&move labels and notes"), Qt::Key_Delete,
        [this] {
            change(withoutMarks(jobs_.marks(), plots_.focus().start, plots_.focus().end), tr("removal"));
        },
        selected));
    marking_.back()->setIconText(tr("Remove"));
    review_.menu()->addSeparator();
}

void ReviewCommands::change(std::vector<Mark> marks, const QString& what) {
    if (!std::ranges::is_permutation(marks, jobs_.marks())) {
        review_.history().push(new MarksEdit(jobs_, std::move(marks), what));
    }
}

void ReviewCommands::editNote() {
    const TimeSpan span = plots_.focus();
    QStringList notes;
    for (const Mark& mark : jobs_.marks()) {
        if (mark.from == span.start && mark.to == span.end && !mark.note.empty()) {
            notes << QString::fromStdString(mark.note);
        }
    }
    QDialog dialog(&review_);
    dialog.setWindowTitle(tr("Note"));
    auto* field = new NoteEdit;
    field->setPlainText(notes.join(u'\n'));
    field->moveCursor(QTextCursor::End);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    auto* column = new QVBoxLayout(&dialog);
    column->addWidget(plainLabel(tr("Note on %1").arg(spanText(span))));
    column->addWidget(field);
    column->addWidget(buttons);
    if (dialog.exec() == QDialog::Accepted) {
        change(withNote(jobs_.marks(), span.start, span.end, field->note()), tr("note"));
    }
}

void ReviewCommands::addOutputs(const Workbench& bench, const ComparePane& compare) {
    const Condition idle = [this] { return !jobs_.busy(); };
    runAgain_ = add(tr("&Run again"), Qt::Key_R, [this] { detectors_.runAgain(); }, idle);
    add(
        tr("Remove this r&un"), {}, [this] { jobs_.removeRun(plots_.run()->id); },
        [this] { return !jobs_.busy() && plots_.run() != nullptr && !plots_.run()->original; });
    review_.menu()->addSeparator();
    const auto first = static_cast<std::ptrdiff_t>(review_.menu()->actions().size());
    const Condition labelled = [this] {
        return !jobs_.busy() && std::ranges::any_of(jobs_.marks(), [](const Mark& mark) {
            return mark.label && mark.label != Outcome::Air;
        });
    };
    ReviewFiles& files = review_.files();
    add(tr("Sa&ve as session…"), {}, [&files] { files.chooseToSave(); }, idle);
    add(tr("&Export all…"), {}, [&files] { files.chooseToExport({}); }, idle);
    add(
        tr("E&xport the selection…"), {}, [this, &files] { files.chooseToExport(plots_.focusFrames()); },
        [this] { return plots_.selection().span() && !jobs_.busy(); });
    add(
        tr("PDF rep&ort…"), Qt::CTRL | Qt::Key_P,
        [this, &files, &compare, &inches = bench.inches] {
            files.chooseReport(plots_.run() != nullptr ? std::optional(plots_.run()->id) : std::nullopt,
                               {inches.isChecked(), compare.comparison()});
        },
        idle);
    review_.menu()->addSeparator();
    add(
        tr("Send labels to the stability c&hart"), {},
        [this, &inches = bench.inches] { sendToChart(review_, plots_.runCopy(), inches.isChecked()); },
        labelled);
    add(
        tr("Send labels to cali&bration"), {},
        [this, &calibration = bench.calibration] {
            sendToCalibration(review_, plots_.runCopy(), calibration);
        },
        labelled);
    const QList<QAction*> all = review_.menu()->actions();
    outputs_.assign(all.begin() + first, all.end());
}

void ReviewCommands::addSourceLists(QBoxLayout& row) {
    constexpr int letters = 10;
    QComboBox* groups = narrowList(tr("Group"), letters);
    QComboBox* channels = narrowList(tr("Channel"), letters);
    row.addWidget(groups);
    row.addWidget(channels);
    groups->hide();
    connect(&jobs_, &ReviewJobs::opened, channels, [this, channels] {
        channels->clear();
        for (const Channel& channel : jobs_.reviewed().session->header().stream.channels) {
            channels->addItem(QString::fromStdString(channel.name));
        }
        channels->setCurrentIndex(0);
    });
    // Also after an opening that failed or was cancelled, which leaves the group as it was.
    const auto listGroups = [this, groups] {
        groups->clear();
        for (const ChannelGroup& group : jobs_.reviewed().groups) {
            groups->addItem(
                tr("%1 (%2 Hz)").arg(QString::fromStdString(group.name), shortText(group.stream.rateHz)));
        }
        groups->view()->setMinimumWidth(groups->view()->sizeHintForColumn(0));
        groups->setCurrentIndex(chosenGroup(jobs_));
        groups->setVisible(groups->count() > 1);
    };
    connect(&jobs_, &ReviewJobs::ended, groups, listGroups);
    connect(channels, &QComboBox::activated, this,
            [this](int index) { plots_.setChannel(static_cast<std::size_t>(index)); });
    connect(groups, &QComboBox::activated, this, [this, listGroups](int index) {
        ReviewSource source = jobs_.source();
        source.options.group = jobs_.reviewed().groups.at(static_cast<std::size_t>(index)).name;
        if (index == chosenGroup(jobs_) || !review_.files().open(source, review_.files().given())) {
            listGroups();
        }
    });
}

QLayout* ReviewCommands::createFileRow() {
    auto* row = new QHBoxLayout;
    addButton(*row, tr("Open…"), [this] { review_.files().chooseToOpen(); })->setProperty("primary", true);
    addSourceLists(*row);
    detectors_.addControls(*row, *runAgain_);
    addActionButton(*row, *runAgain_);
    auto* outputs = new QPushButton(tr("Save and send"));
    outputs->setProperty("dropDown", true);
    outputs->setMenu(new QMenu(outputs));
    outputs->menu()->addActions({outputs_.begin(), outputs_.end()});
    row->addWidget(outputs);
    return row;
}

QLayout* ReviewCommands::createSelectionRow() {
    auto* row = new QHBoxLayout;
    for (QAction* action : moves_) {
        addActionButton(*row, *action);
    }
    QLabel* selected = plainLabel({}, "caption");
    selected->setObjectName(QStringLiteral("reviewSelection"));
    selected->setWordWrap(false);
    selected->setMinimumWidth(1);
    selected->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    const auto show = [this, selected] {
        const std::optional<TimeSpan>& span = plots_.selection().span();
        selected->setText(span ? tr("Label %1 as").arg(spanText(*span))
                               : tr("To select, hold Shift and drag or press ← →"));
    };
    show();
    connect(&plots_.selection(), &TimeSelection::changed, selected, show);
    row->addWidget(selected, 1);
    for (QAction* action : marking_) {
        addActionButton(*row, *action);
    }
    return row;
}

} // namespace chatter
