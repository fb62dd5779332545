#include "app/gui/workspaces/review/send_cuts.h"

#include "app/gui/shared/detectors/calibration_dialog.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/workspaces/review/review_workspace.h"
#include "core/base/units.h"
#include "core/stability/test_cuts.h"
#include "widgets/controls/number_field.h"
#include "widgets/review/review_text.h"

#include <QDialogButtonBox>
#include <QGridLayout>
#include <QPushButton>
#include <QScrollArea>

#include <algorithm>

namespace chatter {
namespace {

struct Stretch {
    Mark mark;
    RecordedCut cut;
};

/// Reads each labelled stretch's conditions. Those typed for `run` come before the recorded ones.
void withStretches(ReviewJobs& jobs, const std::optional<DetectorRun>& run,
                   const std::function<void(std::vector<Stretch>)>& use) {
    jobs.start(QObject::tr("Reading the conditions"),
               [use, run, marks = jobs.marks(), session = jobs.reviewed().session](
                   const std::stop_token&, const Progress&) -> JobRunner::Delivery {
                   const RecordedCuts cuts(*session, run);
                   std::vector<Stretch> stretches;
                   for (const Mark& mark : marks) {
                       if (mark.label) {
                           stretches.push_back({mark, cuts.at((mark.from + mark.to) / 2)});
                       }
                   }
                   return [use, stretches] { use(stretches); };
               });
}

/// Fills in every speed and depth. False if the user cancels.
bool complete(std::vector<Stretch>& stretches, bool inches, QWidget* parent) {
    const double unit = inches ? inch : millimetre;
    auto* table = new QWidget;
    auto* grid = new QGridLayout(table);
    grid->addWidget(new QLabel(QObject::tr("Speed (rpm)")), 0, 1);
    grid->addWidget(new QLabel(inches ? QObject::tr("Depth (in)") : QObject::tr("Depth (mm)")), 0, 2);
    std::vector<NumberField*> fields;
    for (int row = 1; const auto& [mark, cut] : stretches) {
        grid->addWidget(plainLabel(markText({.label = mark.label}) + QStringLiteral(", ") +
                                   spanText({mark.from, mark.to})),
                        row, 0);
        fields.push_back(new NumberField(QObject::tr("Speed of the stretch"), minSpeedRpm, maxSpeedRpm, 1));
        fields.back()->setValue(cut.conditions.speedRpm);
        grid->addWidget(fields.back(), row, 1);
        fields.push_back(new NumberField(QObject::tr("Depth of the stretch"), 1e-4, 10000.0, 4));
        fields.back()->setValue(cut.depth ? std::optional(*cut.depth / unit) : std::nullopt);
        grid->addWidget(fields.back(), row++, 2);
    }
    grid->setRowStretch(grid->rowCount(), 1);
    QDialog dialog(parent);
    dialog.setWindowTitle(QObject::tr("Send to the stability chart"));
    auto* scroll = new QScrollArea;
    scroll->setWidget(table);
    scroll->setWidgetResizable(true);
    scroll->setFrameShape(QFrame::NoFrame);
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
    for (auto field = fields.begin(); Stretch & stretch : stretches) {
        stretch.cut.conditions.speedRpm = (*field++)->value();
        stretch.cut.depth = *(*field++)->value() * unit;
    }
    return true;
}

} // namespace

void sendToChart(ReviewWorkspace& review, const std::optional<DetectorRun>& run, bool inches) {
    withStretches(review.jobs(), run, [&review, inches](std::vector<Stretch> stretches) {
        std::erase_if(stretches, [](const Stretch& stretch) { return stretch.mark.label == CutLabel::Air; });
        const bool known = std::ranges::all_of(stretches, [](const Stretch& stretch) {
            return stretch.cut.conditions.speedRpm && stretch.cut.depth;
        });
        if (!known && !complete(stretches, inches, &review)) {
            return;
        }
        std::vector<TestCut> cuts;
        for (const auto& [mark, cut] : stretches) {
            cuts.push_back(
                {.name =
                     (review.title() + QStringLiteral(", ") + spanText({mark.from, mark.to})).toStdString(),
                 .point = {*cut.conditions.speedRpm, *cut.depth},
                 .observed = mark.label == CutLabel::Chatter ? Outcome::Chatter : Outcome::Stable});
        }
        review.chartCuts(cuts, review.title());
    });
}

void sendToCalibration(ReviewWorkspace& review, const std::optional<DetectorRun>& run,
                       CalibrationDialog& calibration) {
    withStretches(review.jobs(), run,
                  [&calibration, source = review.jobs().source(),
                   channels = run ? run->settings.channels
                                  : std::vector<std::string>()](const std::vector<Stretch>& stretches) {
                      std::vector<LabelledCut> cuts;
                      for (const auto& [mark, cut] : stretches) {
                          cuts.push_back({.file = source.file,
                                          .label = *mark.label,
                                          .from = mark.from,
                                          .to = mark.to,
                                          .conditions = cut.conditions,
                                          .channels = channels,
                                          .rateHz = source.options.rateHz,
                                          .feed = cut.feed,
                                          .depth = cut.depth,
                                          .group = source.options.group});
                      }
                      calibration.addCuts(cuts);
                      calibration.bringUp();
                  });
}

} // namespace chatter
