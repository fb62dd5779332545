#include "app/gui/workspaces/live/recording_controls.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/job_dialog.h"
#include "app/gui/shared/parts/note_edit.h"
#include "app/gui/shared/parts/run_status.h"
#include "app/gui/shared/state/live_run.h"
#include "app/gui/shared/state/recording_folder.h"
#include "widgets/controls/notice_bar.h"

#include <QActionGroup>
#include <QComboBox>
#include <QDateTime>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QMenu>
#include <QPushButton>
#include <QSettings>
#include <QSpinBox>
#include <QToolButton>

namespace chatter {
namespace {

constexpr QLatin1String ending(".chatter");
constexpr QLatin1String recordingScopeKey("recording/scope");
/// A name has 255 bytes, and a letter up to four.
constexpr int jobLettersInName = 40;
/// About as long as it takes to hear something and reach for the keys.
constexpr int markedSeconds = 3;
constexpr int mostMarkedSeconds = 3600;

/// The stretch ends when the dialog opens, however long the typing takes.
class NoteDialog : public QDialog {
public:
    NoteDialog(Engine& engine, double now, QWidget* parent) : QDialog(parent) {
        setWindowTitle(tr("Note or label"));
        setAttribute(Qt::WA_DeleteOnClose);
        auto* note = new NoteEdit;
        auto* label = new QComboBox;
        label->addItem(tr("None"));
        label->addItem(tr("Stable"), static_cast<int>(Outcome::Stable));
        label->addItem(tr("Chatter"), static_cast<int>(Outcome::Chatter));
        label->addItem(tr("Air"), static_cast<int>(Outcome::Air));
        auto* length = new QSpinBox;
        length->setRange(1, mostMarkedSeconds);
        length->setValue(markedSeconds);
        length->setSuffix(tr(" s"));
        auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
        auto* form = new QFormLayout(this);
        form->addRow(tr("&Note"), note);
        form->addRow(tr("&Label"), label);
        form->addRow(tr("&For the last"), length);
        form->addRow(buttons);
        connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
        connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
        connect(this, &QDialog::accepted, this, [=, &engine] {
            const QVariant chosen = label->currentData();
            const std::string text = note->note();
            if (chosen.isValid() || !text.empty()) {
                engine.mark({now - length->value(), now},
                            chosen.isValid() ? std::optional(static_cast<Outcome>(chosen.toInt()))
                                             : std::nullopt,
                            text);
            }
        });
        // What was typed stays, to be copied.
        connect(&engine, &Engine::recordingChanged, this, [buttons, form] {
            if (QPushButton* accept = buttons->button(QDialogButtonBox::Ok); accept->isEnabled()) {
                accept->setEnabled(false);
                form->insertRow(0, new QLabel(tr("The recording has ended. Add this in Review.")));
            }
        });
    }
};

} // namespace

RecordingControls::RecordingControls(const Workbench& bench)
    : liveRun_(bench.liveRun),
      notices_(bench.notices),
      record_(bench.runMenu.addAction(tr("&Record"), Qt::CTRL | Qt::Key_R, this, &RecordingControls::toggle)),
      recordTo_(bench.runMenu.addAction(tr("Record &to…"), Qt::CTRL | Qt::SHIFT | Qt::Key_R, this,
                                        &RecordingControls::chooseFile)),
      note_(bench.runMenu.addAction(tr("&Note or label…"), Qt::CTRL | Qt::Key_K, this,
                                    &RecordingControls::addNote)),
      status_(new QLabel) {
    addScopeMenu(bench.runMenu);
    bench.runMenu.addAction(tr("&Job, part and operator…"), this, [this] { askForJob(liveRun_, window()); });
    record_->setCheckable(true);
    record_->setToolTip(tr("Record, beginning with the last 10 s (Ctrl+R)"));
    status_->setObjectName(QStringLiteral("recording"));
    status_->setTextFormat(Qt::PlainText);
    auto* note = new QToolButton;
    note->setProperty("link", true);
    note->setDefaultAction(note_);
    note->setFixedHeight(fontMetrics().height() + 2);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(status_);
    row->addWidget(note);

    const Engine* engine = &liveRun_.engine();
    connect(engine, &Engine::recordingChanged, this, &RecordingControls::showState);
    connect(engine, &Engine::recordingEnded, this, &RecordingControls::showEnd);
    connect(engine, &Engine::frameReady, this, [this](const std::shared_ptr<const DisplayFrame>& frame) {
        now_ = frame->fresh.now;
        showState();
    });
    showState();
}

void RecordingControls::addScopeMenu(QMenu& runMenu) {
    scopes_ = new QMenu(tr("&What to record"), &runMenu);
    runMenu.insertMenu(note_, scopes_);
    auto* group = new QActionGroup(scopes_);
    const auto add = [&](RecordingScope scope, const QString& word, const QString& text,
                         const QString& remark) {
        QAction* action = group->addAction(scopes_->addAction(text));
        action->setCheckable(true);
        connect(action, &QAction::toggled, this, [this, scope, remark](bool chosen) {
            if (chosen) {
                liveRun_.engine().setRecordingScope(scope);
                scopeRemark_ = remark;
            }
        });
        connect(action, &QAction::triggered, this, [word] { QSettings().setValue(recordingScopeKey, word); });
        action->setChecked(scope == RecordingScope::Everything ||
                           QSettings().value(recordingScopeKey).toString() == word);
    };
    add(RecordingScope::Everything, QStringLiteral("everything"), tr("&Everything"), {});
    add(RecordingScope::Cuts, QStringLiteral("cuts"), tr("Only the &cuts"), tr(", only the cuts"));
    add(RecordingScope::Chatter, QStringLiteral("chatter"), tr("Only the c&hatter"),
        tr(", only the chatter"));
}

void RecordingControls::toggle() {
    if (liveRun_.engine().recording()) {
        liveRun_.engine().stopRecording();
    } else {
        start(freshFile());
    }
}

void RecordingControls::chooseFile() {
    // A recording replaces nothing, so there is nothing to confirm.
    const QString file =
        QFileDialog::getSaveFileName(window(), tr("Record to a new session"), freshFile(),
                                     tr("Sessions (*.chatter)"), nullptr, QFileDialog::DontConfirmOverwrite);
    if (!file.isEmpty()) {
        setRecordingFolder(QFileInfo(file).absolutePath());
        start(file.endsWith(ending, Qt::CaseInsensitive) ? file : file + ending);
    }
}

QString RecordingControls::freshFile() const {
    const QString job = fileNameFor(QString::fromStdString(liveRun_.job().job)).left(jobLettersInName);
    const QString stem =
        QDir(recordingFolder())
            .filePath((job.isEmpty() ? QStringLiteral("cut") : job) +
                      QDateTime::currentDateTime().toString(QStringLiteral("-yyyy-MM-dd-HHmmss")));
    QString file = stem + ending;
    // The last one may have yet to appear.
    for (int number = 2; file == file_ || QFileInfo::exists(file); ++number) {
        file = stem + u'-' + QString::number(number) + ending;
    }
    return file;
}

void RecordingControls::start(const QString& file) {
    file_ = file;
    liveRun_.record(file);
}

void RecordingControls::addNote() {
    (new NoteDialog(liveRun_.engine(), now_, this))->show();
}

void RecordingControls::showState() {
    const bool recording = liveRun_.engine().recording();
    record_->setChecked(recording);
    recordTo_->setEnabled(!recording);
    scopes_->setEnabled(!recording);
    note_->setEnabled(recording);
    setVisible(recording);
    status_->setText(tr("● recording %1").arg(clockText(liveRun_.engine().recordedSeconds())) + scopeRemark_);
}

void RecordingControls::showEnd(const RecordingResult& result) {
    if (!result.failure.empty()) {
        notices_.report(result.failureText());
    } else if (result.seconds > 0.0) {
        notices_.tell(tr("The recording has ended, and is saved as %1")
                          .arg(QString::fromStdString(result.file.string())));
    } else {
        notices_.tell(tr("Nothing was recorded, as no signal came."));
    }
}

} // namespace chatter
