#include "app/gui/workspaces/tap/tap_questions.h"

#include "app/gui/shared/parts/labels.h"
#include "app/gui/workspaces/tap/parts.h"

#include <QBoxLayout>
#include <QMessageBox>

namespace chatter {
namespace {

/// The usual units, and the guess, which may be any unit of a motion, chosen.
void offerUnits(QComboBox& box, const QString& guess) {
    QStringList units = QStringLiteral("m/s2 g m/s mm/s m mm µm").split(u' ');
    if (!units.contains(guess)) {
        units.prepend(guess);
    }
    box.clear();
    for (const QString& unit : units) {
        box.addItem(
            QObject::tr("%1 per N").arg(QString(unit).replace(QStringLiteral("/s2"), QStringLiteral("/s²"))),
            unit);
    }
    box.setCurrentIndex(box.findData(guess));
}

/// Gives Yes to find the modes anew, No to keep them, or Cancel.
int askOfPlacedModes(const QString& text, QMessageBox::StandardButtons buttons, QWidget* parent) {
    QMessageBox question(QMessageBox::Question, QObject::tr("Modes placed by hand"), text,
                         buttons | QMessageBox::Cancel, parent);
    question.button(QMessageBox::Yes)->setText(QObject::tr("&Find them anew"));
    if (QAbstractButton* keep = question.button(QMessageBox::No)) {
        keep->setText(QObject::tr("&Keep mine"));
    }
    question.setDefaultButton(buttons.testFlag(QMessageBox::No) ? QMessageBox::No : QMessageBox::Cancel);
    return question.exec();
}

} // namespace

QWidget* createUnitQuestion(TapJobs& jobs) {
    QComboBox* unit = tapChoice(QObject::tr("Unit of the file"), {});
    unit->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    auto* bar = new QFrame;
    bar->setObjectName(QStringLiteral("notice"));
    auto* row = new QHBoxLayout(bar);
    row->addWidget(plainLabel(QObject::tr("The file does not state its unit, so this is a guess. "
                                          "A wrong unit gives a wrong chart.")),
                   1);
    row->addWidget(unit);
    row->addWidget(tapButton(QObject::tr("Confirm"), QObject::tr("Confirm the unit"), [unit, &jobs] {
        jobs.confirmUnit(unit->currentData().toString().toStdString());
    }));
    follow(jobs, bar, [=, &jobs, asked = jobs.result()]() mutable {
        const std::optional<std::string>& guess = jobs.guessedUnit();
        if (guess && std::exchange(asked, jobs.result()) != jobs.result()) {
            offerUnits(*unit, QString::fromStdString(*guess));
        }
        bar->setVisible(guess.has_value());
    });
    return bar;
}

bool mayRefit(TapJobs& jobs, QWidget* parent) {
    const int answer =
        !jobs.placedByHand()
            ? QMessageBox::No
            : askOfPlacedModes(QObject::tr("This changes the measurement, and you have placed modes by hand. "
                                           "If you keep them, each is fitted again near where it is."),
                               QMessageBox::Yes | QMessageBox::No, parent);
    if (answer == QMessageBox::Yes) {
        jobs.forgetPlacing();
    }
    return answer != QMessageBox::Cancel;
}

bool mayFindAnew(const TapJobs& jobs, QWidget* parent) {
    return !jobs.placedByHand() ||
           askOfPlacedModes(QObject::tr("You have placed modes by hand. Finding the modes anew drops them."),
                            QMessageBox::Yes, parent) == QMessageBox::Yes;
}

} // namespace chatter
