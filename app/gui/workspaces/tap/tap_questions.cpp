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

bool discards(const QString& text, QWidget* parent) {
    QMessageBox question(QMessageBox::Question, QObject::tr("Unsaved tap test"), text,
                         QMessageBox::Discard | QMessageBox::Cancel, parent);
    question.setTextFormat(Qt::PlainText);
    question.setDefaultButton(QMessageBox::Cancel);
    question.button(QMessageBox::Discard)->setText(QObject::tr("&Discard"));
    return question.exec() == QMessageBox::Discard;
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

bool mayDiscardTest(const TapJobs& jobs, QWidget* parent) {
    return !jobs.testAtRisk() ||
           discards(
               QObject::tr("The tap test “%1” has not been used for stability, kept or exported. Discard it?")
                   .arg(jobs.title()),
               parent);
}

bool mayDiscardKept(const TapJobs& jobs, QWidget* parent) {
    return !jobs.keptAtRisk() ||
           discards(QObject::tr(
                        "The average of the kept tap tests has not been used for stability. Discard them?"),
                    parent);
}

} // namespace chatter
