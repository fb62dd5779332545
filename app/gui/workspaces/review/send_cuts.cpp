#include "app/gui/workspaces/review/send_cuts.h"

#include "app/gui/shared/detectors/calibration_dialog.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/parts/scroll_area.h"
#include "app/gui/workspaces/review/review_workspace.h"
#include "core/base/units.h"
#include "widgets/controls/number_field.h"
#include "widgets/review/review_text.h"

#include <QDialogButtonBox>
#include <QGridLayout>
#include <QPushButton>

#include <algorithm>

namespace chatter {
namespace {

/// Reads each labelled stretch's conditions. Those typed for `run` come before the recorded ones.
void withStretches(ReviewJobs& jobs, const std::optional<DetectorRun>& run,
                   const std::function<void(std::vector<Observation>)>& use) {
    jobs.start(QObject::tr("Reading the conditions"),
               [use, run, marks = jobs.marks(), session = jobs.reviewed().session](
                   const std::stop_token&, const Progress&) -> JobRunner::Delivery {
                   const RecordedCuts cuts(*session, run);
                   std::vector<Observation> stretches;
                   for (const Mark& mark : marks) {
                       if (mark.label) {
                           Observation& cut = stretches.emplace_back(cuts.at((mark.from + mark.to) / 2));
                           cut.outcome = *mark.label;
                           if (cut.outcome == Outcome::Chatter) {
                               cut.chatterHz = cuts.toneWithin(mark.from, mark.to);
                           }
                           cut.from = mark.from;
                           cut.to = mark.to;
                       }
                   }
                   return [use, stretches] { use(stretches); };
               });
}

/// Fills in every speed and depth. False if the user cancels.
bool complete(std::vector<Observation>& stretches, bool inches, QWidget* parent) {
    const double unit = inches ? inch : millimetre;
    auto* table = new QWidget;
    auto* grid = new QGridLayout(table);
    grid->addWidget(new QLabel(QObject::tr("Speed (rpm)")), 0, 1);
    grid->addWidget(new QLabel(inches ? QObject::tr("Depth (in)") : QObject::tr("Depth (mm)")), 0, 2);
    std::vector<NumberField*> fields;
    for (int row = 1; const Observation& cut : stretches) {
        grid->addWidget(plainLabel(markText({.label = cut.outcome}) + QStringLiteral(", ") +
                                   spanText({*cut.from, *cut.to})),
                        row, 0);
        fields.push_back(new NumberField(QObject::tr("Speed of the stretch"), minSpeedRpm, maxSpeedRpm, 1));
        fields.back()->setValue(cut.speedRpm);
        grid->addWidget(fields.back(), row, 1);
        fields.push_back(new NumberField(QObject::tr("Depth of the stretch"), 1e-4, 10000.0, 4));
        fields.back()->setValue(cut.depth ? std::optional(*cut.depth / unit) : std::nullopt);
        grid->addWidget(fields.back(), row++, 2);
    }
    grid->setRowStretch(grid->rowCount(), 1);
    QDialog dialog(parent);
    dialog.setWindowTitle(QObject::tr("Send to the stability chart"));
    QScrollArea* scroll = scrollArea(table);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    auto* column = new QVBoxLayout(&dialog);
    column->addWidget(plainLabel(QObject::tr(
        "The chart needs the speed and the depth of each stretch. Fill in what the file does not say.")));
    column->addWidget(scroll);
    column->addWidget(buttons);
    const auto lacking = [&] {
        return std::ranges::find_if(fields, [](const NumberField* field) {
            return !field->value() || field->property("invalid").toBool();
        });
    };
    if (lacking() != fields.end()) {
        (*lacking())->setFocus();
    }
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog,
                     [&] { lacking() == fields.end() ? dialog.accept() : (*lacking())->setFocus(); });
    if (dialog.exec() != QDialog::Accepted) {
        return false;
    }
    for (auto field = fields.begin(); Observation & stretch : stretches) {
        stretch.speedRpm = (*field++)->value();
        stretch.depth = *(*field++)->value() * unit;
    }
    return true;
}

} // namespace

void sendToChart(ReviewWorkspace& review, const std::optional<DetectorRun>& run, bool inches) {
    withStretches(review.jobs(), run, [&review, inches](std::vector<Observation> stretches) {
        std::erase_if(stretches, [](const Observation& stretch) { return stretch.outcome == Outcome::Air; });
        const bool known = std::ranges::all_of(
            stretches, [](const Observation& stretch) { return stretch.speedRpm && stretch.depth; });
        if (!known && !complete(stretches, inches, &review)) {
            return;
        }
        for (Observation& cut : stretches) {
            cut.judge = review.jobs().reviewed().session->header().simulated ? Judge::Simulation : cut.judge;
            cut.name = (review.title() + QStringLiteral(", ") + spanText({*cut.from, *cut.to})).toStdString();
        }
        Q_EMIT review.bench().requests.cutsForChart(stretches, review.title());
    });
}

void sendToCalibration(ReviewWorkspace& review, const std::optional<DetectorRun>& run,
                       CalibrationDialog& calibration) {
    const ReviewSource& source = review.jobs().source();
    const LabelledCut whole{.file = source.file,
                            .cutting = run && run->settings.conditions.cutting,
                            .channels = run ? run->settings.channels : std::vector<std::string>(),
                            .rateHz = source.options.rateHz,
                            .group = source.options.group,
                            .columns = source.options.columns};
    withStretches(review.jobs(), run, [&calibration, whole](const std::vector<Observation>& stretches) {
        std::vector<LabelledCut> cuts;
        for (const Observation& stretch : stretches) {
            cuts.emplace_back(whole).observed = stretch;
        }
        calibration.addCuts(cuts);
        calibration.bringUp();
    });
}

} // namespace chatter
