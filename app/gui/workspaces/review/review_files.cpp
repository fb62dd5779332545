#include "app/gui/workspaces/review/review_files.h"

#include "app/gui/shared/devices/import_dialog.h"
#include "app/gui/shared/devices/source_menu.h"
#include "app/gui/shared/state/column_memory.h"
#include "app/gui/shared/state/live_run.h"
#include "app/gui/shared/state/recording_folder.h"
#include "app/report/report.h"
#include "core/recordings/format_table.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/controls/number_field.h"

#include <QEventLoop>
#include <QFileDialog>
#include <QMessageBox>

namespace chatter {

ReviewFiles::ReviewFiles(ReviewJobs& jobs, LiveRun& liveRun, NoticeBar& notices, QWidget* parent)
    : QObject(parent), jobs_(jobs), liveRun_(liveRun), notices_(notices) {
    connect(&jobs, &ReviewJobs::started, &notices, &NoticeBar::dismiss);
    connect(&jobs, &ReviewJobs::failed, &notices, &NoticeBar::report);
    connect(&jobs, &ReviewJobs::opened, this, [this] {
        recordedIsNew_ = false;
        tell(jobs_.reviewed().warnings);
        const QString file = QString::fromStdString(jobs_.source().file.string());
        offerColumns(notices_, file, [this, file] { open({file.toStdString()}, given_); });
    });
    jobs.recallWith(withRememberedColumns);
    connect(&jobs, &ReviewJobs::unread, this,
            [this](const QString& file, const std::function<void()>& again) {
                offerColumns(notices_, file, [this, again] {
                    if (mayDiscard()) {
                        again();
                    }
                });
            });
    connect(&liveRun, &LiveRun::recorded, this, [this](const QString& file) {
        recorded_ = file;
        recordedIsNew_ = true;
    });
    connect(&jobs, &ReviewJobs::written, this,
            [this](const QString& file, const std::vector<std::string>& warnings) {
                notices_.tell(tr("%1 is written.").arg(file));
                tell(warnings);
            });
    connect(&jobs, &ReviewJobs::rateNeeded, this,
            [this](const QString& file, const std::function<void(double)>& again) {
                withRate_ = again;
                notices_.ask(tr("%1 does not state its sample rate. Samples a second (Hz):").arg(file),
                             new NumberField(tr("Sample rate"), 1.0, maxRateHz, 2), tr("Open"));
            });
    connect(&jobs, &ReviewJobs::marksChanged, this, [this] {
        // An answer would open the file with no word about the marks made since the question.
        if (std::exchange(withRate_, {})) {
            notices_.dismiss();
        }
    });
    connect(&notices, &NoticeBar::answered, this,
            [this](double rateHz) { std::exchange(withRate_, {})(rateHz); });
}

void ReviewFiles::tell(const std::vector<std::string>& messages) {
    for (const std::string& message : messages) {
        notices_.tell(QString::fromStdString(message));
    }
}

QString ReviewFiles::askRecording(const QString& title) const {
    QString start = recordedIsNew_ ? recorded_ : QString::fromStdString(jobs_.source().file.parent_path());
    if (start.isEmpty() && QFileInfo::exists(recordingFolder())) {
        start = recordingFolder();
    }
    return QFileDialog::getOpenFileName(window(), title, start, recordingFilter());
}

QString ReviewFiles::askName(const QString& title, const QStringList& filters) const {
    QFileDialog dialog(window(), title, QString::fromStdString(jobs_.source().file.parent_path()));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters(filters);
    const auto follow = [&](const QString& filter) {
        dialog.setDefaultSuffix(filter.section(u'.', -1).chopped(1));
    };
    follow(filters.first());
    connect(&dialog, &QFileDialog::filterSelected, &dialog, follow);
    dialog.selectFile(QString::fromStdString(jobs_.source().file.stem()));
    return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().constFirst() : QString();
}

void ReviewFiles::chooseToOpen() {
    if (const QString file = askRecording(tr("Open for review")); !file.isEmpty()) {
        open({file.toStdString()});
    }
}

void ReviewFiles::chooseToCompare(const std::string& channel) {
    if (const QString file = askRecording(tr("Compare with")); !file.isEmpty()) {
        jobs_.compare({file.toStdString()}, channel);
    }
}

bool ReviewFiles::chooseToSave() {
    const QString file = askName(tr("Save as session"), {tr("Sessions (*.chatter)")});
    if (!file.isEmpty()) {
        jobs_.saveAs(file.toStdString());
    }
    return !file.isEmpty();
}

void ReviewFiles::chooseToExport(std::optional<FrameRange> range) {
    QStringList filters;
    for (const RecordingFormat& format : recordingFormats()) {
        if (format.create != nullptr) {
            filters << QStringLiteral("%1 (*.%2)")
                           .arg(QString::fromUtf8(format.name), QString::fromUtf8(format.endings.front()));
        }
    }
    if (const QString file = askName(range ? tr("Export the selection") : tr("Export all"), filters);
        !file.isEmpty()) {
        jobs_.exportStretch(range, file.toStdString());
    }
}

void ReviewFiles::chooseReport(std::optional<std::int64_t> run, const ReportOptions& options) {
    if (const QString file = askName(tr("Write a report"), {tr("PDF document (*.pdf)")}); !file.isEmpty()) {
        jobs_.writeReport(file.toStdString(), run, [options](const ReportContents& contents) {
            return drawReport(contents, options);
        });
    }
}

bool ReviewFiles::open(const ReviewSource& source, const CutConditions& given) {
    if (!mayDiscard()) {
        return false;
    }
    const AnalysisSettings live = liveRun_.settings();
    given_ = given;
    // What is typed in Live belongs to the cut that is watched there, or else to this one file.
    if (!liveRun_.source() && given == CutConditions()) {
        given_ = live.conditions;
        liveRun_.setConditions({});
    }
    AnalysisSettings settings{.conditions = given_, .limits = liveRun_.limits(), .profile = live.profile};
    setChoices(settings, choicesForAnotherSource(live));
    jobs_.open({QFileInfo(source.file).filesystemAbsoluteFilePath(), source.options}, settings);
    return true;
}

void ReviewFiles::openNewRecording() {
    if (!jobs_.reviewed().session && !jobs_.busy() && std::exchange(recordedIsNew_, false)) {
        open({recorded_.toStdString()});
    }
}

bool ReviewFiles::mayDiscard() {
    jobs_.awaitMarks();
    if (!jobs_.marksAtRisk()) {
        return true;
    }
    QMessageBox question(
        QMessageBox::Question, tr("Unsaved labels"),
        tr("The labels and notes on “%1” are in no file yet. Save them, with the signal, as a session?")
            .arg(QString::fromStdString(jobs_.source().file.filename())),
        QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, window());
    question.setTextFormat(Qt::PlainText);
    const int answer = question.exec();
    if (answer != QMessageBox::Save || !chooseToSave()) {
        return answer == QMessageBox::Discard;
    }
    QEventLoop saving;
    connect(&jobs_, &ReviewJobs::ended, &saving, &QEventLoop::quit);
    saving.exec(QEventLoop::ExcludeUserInputEvents);
    return !jobs_.marksAtRisk();
}

} // namespace chatter
