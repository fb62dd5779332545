#include "app/gui/shared/parts/job_dialog.h"

#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/state/live_run.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>

namespace chatter {

void askForJob(LiveRun& liveRun, QWidget* parent) {
    constexpr int letters = 40;
    QDialog dialog(parent);
    dialog.setWindowTitle(QObject::tr("Job, part and operator"));
    auto* form = new QFormLayout(&dialog);
    const auto addField = [&](QString caption, const std::string& text) {
        auto* field = new QLineEdit(QString::fromStdString(text));
        field->setMinimumWidth(letters * dialog.fontMetrics().averageCharWidth());
        field->setClearButtonEnabled(true);
        form->addRow(caption, field);
        field->setAccessibleName(caption.remove(u'&'));
        return field;
    };
    const QLineEdit* job = addField(QObject::tr("&Job"), liveRun.job().job);
    const QLineEdit* part = addField(QObject::tr("&Part"), liveRun.job().part);
    const QLineEdit* operatorName = addField(QObject::tr("Ope&rator"), liveRun.job().operatorName);
    form->addRow(plainLabel(QObject::tr("Sessions and reports carry these from now on."), "caption"));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    form->addRow(buttons);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    if (dialog.exec() == QDialog::Accepted) {
        // Read only now, as the machine may have changed its tool meanwhile.
        JobDetails details = liveRun.job();
        details.job = job->text().trimmed().toStdString();
        details.part = part->text().trimmed().toStdString();
        details.operatorName = operatorName->text().trimmed().toStdString();
        liveRun.setJob(details);
    }
}

} // namespace chatter
