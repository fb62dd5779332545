#include "app/gui/shared/devices/source_menu.h"

#include "app/gui/shared/devices/import_dialog.h"
#include "app/gui/shared/devices/microphone_dialog.h"
#include "app/gui/shared/devices/source_dialog.h"
#include "app/gui/shared/parts/recent_menu.h"
#include "app/gui/shared/state/live_run.h"
#include "core/recordings/format_table.h"

#include <QFileDialog>

namespace chatter {

QString recordingFilter() {
    QStringList patterns;
    for (const RecordingFormat& format : recordingFormats()) {
        for (const std::string_view ending : format.endings) {
            patterns << QStringLiteral("*.") + QString::fromUtf8(ending);
        }
    }
    return QObject::tr("Recordings (%1);;All files (*)").arg(patterns.join(u' '));
}

SourceMenu::SourceMenu(LiveRun& liveRun, std::function<void(const QString&)> open, QWidget* window)
    : QMenu(window), liveRun_(liveRun), open_(std::move(open)) {
    addAction(tr("&Open recording…"), QKeySequence::Open, this, &SourceMenu::chooseFile);
    recent_ = new RecentMenu(tr("Open &recent"), QStringLiteral("recentFiles"), open_, this);
    addMenu(recent_);
    addAction(tr("Open a table, choosing &columns…"), this, &SourceMenu::chooseTable);
    addAction(tr("Check a &microphone…"), this, &SourceMenu::checkMicrophone);
    addAction(tr("Open sensor or &address…"), Qt::CTRL | Qt::Key_L, this, &SourceMenu::chooseSensor);
    addAction(tr("&Simulated cut"), Qt::CTRL | Qt::Key_D, &liveRun, &LiveRun::openDemo);
    connect(&liveRun.engine(), &Engine::opened, this, [this] { remember(liveRun_.source()->file); });
    connect(&liveRun, &LiveRun::recorded, this, &SourceMenu::remember);
}

void SourceMenu::chooseFile() {
    const QString path = QFileDialog::getOpenFileName(parentWidget(), tr("Open recording"),
                                                      recent_->files().value(0), recordingFilter());
    if (!path.isEmpty()) {
        open_(path);
    }
}

void SourceMenu::chooseTable() {
    const QString path = QFileDialog::getOpenFileName(
        parentWidget(), tr("Open a table"), recent_->files().value(0),
        tr("Tables (*.csv *.txt *.tsv *.dat *.asc *.log *.gz *.xlsx *.xlsm);;All files (*)"));
    if (!path.isEmpty()) {
        new ImportDialog(path, [open = open_, path] { open(path); }, parentWidget());
    }
}

void SourceMenu::chooseSensor() {
    if (dialog_ == nullptr) {
        dialog_ = new SourceDialog(liveRun_, parentWidget());
    }
    dialog_->show();
}

void SourceMenu::checkMicrophone() {
    if (microphone_ == nullptr) {
        microphone_ = new MicrophoneDialog(liveRun_, parentWidget());
    }
    microphone_->show();
}

void SourceMenu::remember(const QString& file) {
    if (!file.isEmpty()) {
        recent_->remember(file);
    }
}

} // namespace chatter
