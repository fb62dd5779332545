#include "app/gui/workspaces/tap/tap_files.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/workspaces/tap/parts.h"
#include "core/base/error.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/look/label_text.h"

#include <QMessageBox>
#include <QSettings>

namespace chatter {
namespace {

constexpr QLatin1String lastTapKey("tap/file");

QString tapFilter() {
    return QObject::tr("Tap tests (*.tap);;All files (*)");
}

/// Where tests that have no file of their own wait for the next start.
QString waitingFile() {
    return QFileInfo(QSettings().fileName()).dir().filePath(QStringLiteral("last.tap"));
}

} // namespace

TapFiles::TapFiles(TapJobs& jobs, NoticeBar& notices)
    : jobs_(jobs), notices_(notices), name_(plainLabel({}, "caption")) {
    name_->setWordWrap(false);
    name_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    name_->setObjectName(QStringLiteral("tapFile"));
    QPushButton* saver = tapButton(tr("Save…"), tr("Save the hits and the kept tests"), [this] { save(); });
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(tapButton(tr("Open…"), tr("Open saved tap tests"), [this] {
        const QString file =
            QFileDialog::getOpenFileName(this, tr("Open saved tap tests"), jobs_.file(), tapFilter());
        if (!file.isEmpty()) {
            open(file);
        }
    }));
    row->addWidget(saver);
    row->addWidget(name_, 1);
    follow(jobs, this, [this, saver] {
        const QString name = QFileInfo(jobs_.file()).fileName();
        discarded_ = false;
        saver->setEnabled(jobs_.canSave());
        name_->setText(jobs_.saved() || !jobs_.canSave() ? name : tr("not saved"));
        name_->setToolTip(literalTip(jobs_.file()));
    });
}

void TapFiles::open(const QString& file) {
    if (mayDiscardAll()) {
        jobs_.open(file);
    }
}

bool TapFiles::save() {
    const QString named =
        jobs_.title().isEmpty() ? tr("tap tests") : QFileInfo(jobs_.title()).completeBaseName();
    const QString file =
        askFileToSave(this, tr("Save the tap tests"), tapFilter(), QStringLiteral("tap"),
                      jobs_.file().isEmpty() ? fileNameFor(named) + QStringLiteral(".tap") : jobs_.file());
    try {
        if (!file.isEmpty()) {
            jobs_.save(file);
        }
        return !file.isEmpty();
    } catch (const Error& error) {
        notices_.report(error.message());
        return false;
    }
}

bool TapFiles::mayDiscard(const QString& text) {
    QMessageBox question(QMessageBox::Question, tr("Unsaved tap test"), text,
                         QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, this);
    question.setTextFormat(Qt::PlainText);
    question.setDefaultButton(QMessageBox::Cancel);
    question.button(QMessageBox::Discard)->setText(tr("&Discard"));
    const int answer = question.exec();
    discarded_ = answer == QMessageBox::Discard;
    return discarded_ || (answer == QMessageBox::Save && save());
}

bool TapFiles::mayDiscardTest() {
    return !jobs_.testAtRisk() ||
           mayDiscard(tr("The tap test “%1” has not been saved or kept. Save it?").arg(jobs_.title()));
}

bool TapFiles::mayDiscardAll() {
    discarded_ = false;
    return jobs_.keptAtRisk() ? mayDiscard(tr("The kept tap tests have not been saved. Save them?"))
                              : mayDiscardTest();
}

void TapFiles::rememberOpen() {
    const bool waits = !jobs_.saved() && jobs_.canSave() && !discarded_;
    if (jobs_.opening()) {
        return;
    }
    try {
        if (waits) {
            QFileInfo(waitingFile()).dir().mkpath(QStringLiteral("."));
            saveTapFile(jobs_.contents(), waitingFile().toStdString());
        } else {
            QFile::remove(waitingFile());
        }
        QSettings().setValue(lastTapKey, waits ? waitingFile() : jobs_.file());
    } catch (const Error&) {
        // The window has asked about all that cannot be had again.
        QSettings().setValue(lastTapKey, jobs_.file());
    }
}

void TapFiles::reopenLast() {
    if (const QString file = QSettings().value(lastTapKey).toString(); !file.isEmpty()) {
        jobs_.open(file, file == waitingFile() ? TapJobs::Opened::AsUnsaved : TapJobs::Opened::AsSaved);
    }
}

} // namespace chatter
