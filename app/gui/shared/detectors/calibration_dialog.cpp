#include "app/gui/shared/detectors/calibration_dialog.h"

#include "app/gui/shared/detectors/cut_table.h"
#include "app/gui/shared/detectors/detectors_form.h"
#include "app/gui/shared/devices/source_menu.h"
#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "core/base/error.h"
#include "core/calibrate/profile_file.h"
#include "widgets/look/label_text.h"

#include <QComboBox>
#include <QMenu>
#include <QProgressBar>

#include <algorithm>
#include <ranges>

namespace chatter {
namespace {

constexpr std::chrono::milliseconds pollPeriod(50);

/// The typed settings that a fit has moved.
QString changesOf(const DetectorMethod& method, const Tuning& before, const Tuning& after) {
    QStringList lines;
    bool weights = false;
    for (const TuningKey& key : method.keys) {
        const std::optional<double> was = valueIn(before, key.name);
        const std::optional<double> value = valueIn(after, key.name);
        if (!value || value == was) {
            continue;
        }
        weights = weights || !key.typed;
        if (key.typed) {
            lines << QObject::tr("%1: %2 → %3 %4")
                         .arg(QString::fromUtf8(key.label), was ? shortText(*was, 4) : QObject::tr("not set"),
                              shortText(*value, 4), QString::fromUtf8(key.unit));
        }
    }
    if (weights) {
        lines << QObject::tr("New weights.");
    }
    return lines.isEmpty() ? QObject::tr("The fit is the one in use.") : lines.join(u'\n');
}

} // namespace

CalibrationDialog::CalibrationDialog(QWidget* parent)
    : QDialog(parent),
      table_(new CutTable),
      method_(new QComboBox),
      progress_(new QProgressBar),
      note_(plainLabel({}, "caption")),
      problem_(plainLabel({}, "problem")),
      values_(plainLabel({})),
      fitting_(JobRunner::Overtaken::Cancelled,
               [this](const Message& message) { tell({}, inWords(message)); }),
      files_(JobRunner::Overtaken::Finishes, [this](const Message& message) { tell({}, inWords(message)); }) {
    setWindowTitle(tr("Calibration"));
    problem_->setObjectName(QStringLiteral("calibrationProblem"));
    auto* column = new QVBoxLayout(this);
    column->addLayout(createListRow());
    column->addWidget(table_, 1);
    column->addWidget(result_ = createResult());
    column->addWidget(note_);
    column->addWidget(problem_);
    column->addLayout(createFitRow());
    resize(940, 500);

    poll_.setInterval(pollPeriod);
    poll_.callOnTimeout([this] { progress_->setValue(qRound(*done_ * progress_->maximum())); });
    connect(table_, &CutTable::edited, this, &CalibrationDialog::forgetFit);
    connect(table_, &CutTable::refused, this, [this](const QString& cause) { tell({}, cause); });
    connect(method_, &QComboBox::currentIndexChanged, this, &CalibrationDialog::forgetFit);
    forgetFit();
}

QLayout* CalibrationDialog::createListRow() {
    auto* row = new QHBoxLayout;
    auto* labels = new QMenu(this);
    for (const auto& [text, label] : {std::pair{tr("&Stable cuts…"), Outcome::Stable},
                                      {tr("&Chattering cuts…"), Outcome::Chatter},
                                      {tr("&Air cuts…"), Outcome::Air}}) {
        labels->addAction(text, this, [this, label = label] {
            addFiles(QFileDialog::getOpenFileNames(this, tr("Add recordings"), {}, recordingFilter()), label);
        });
    }
    QPushButton* add = addButton(*row, tr("&Add files"), [] {});
    add->setProperty("dropDown", true);
    add->setMenu(labels);
    needCuts_.push_back(addButton(*row, tr("&Remove"), [this] { table_->removeSelected(); }));
    row->addStretch();
    addButton(*row, tr("&Open list…"), [this] {
        const QString file = QFileDialog::getOpenFileName(
            this, tr("Open list of cuts"), {}, tr("Lists (*.csv *.txt *.tsv *.xlsx *.gz);;All files (*)"));
        if (!file.isEmpty()) {
            openList(file);
        }
    });
    needCuts_.push_back(addButton(*row, tr("Save &list…"), [this] {
        const QString file =
            askFileToSave(this, tr("Save list of cuts"), tr("Lists (*.csv)"), QStringLiteral("csv"));
        if (!file.isEmpty()) {
            saveList(file);
        }
    }));
    return row;
}

QLayout* CalibrationDialog::createFitRow() {
    auto* row = new QHBoxLayout;
    method_->setAccessibleName(tr("Detector to fit"));
    listMethods(*method_, true);
    row->addWidget(method_);
    fit_ = addButton(*row, tr("&Fit"), [this] { fit(); });
    fit_->setProperty("primary", true);
    row->addWidget(progress_, 1);
    cancel_ = addButton(*row, tr("Cancel"), [this] { forgetFit(); });
    row->addStretch();
    needFit_.push_back(addButton(*row, tr("&Use"), [this] {
        Q_EMIT used(std::string(method().name), fitted_.value_or(Tuning()));
        tell(tr("%1 now has these settings.").arg(method_->currentText()));
    }));
    needFit_.push_back(addButton(*row, tr("Save &profile…"), [this] {
        if (const QString file = askProfileToSave(this); !file.isEmpty()) {
            saveProfileAs(file);
        }
    }));
    addButton(*row, tr("Close"), [this] { close(); });
    return row;
}

QWidget* CalibrationDialog::createResult() {
    auto* result = new QWidget;
    auto* grid = new QGridLayout(result);
    grid->setContentsMargins({});
    grid->setHorizontalSpacing(24);
    const auto put = [&](const QString& text, const char* style, int row, int column) {
        QLabel* label = plainLabel(text, style);
        label->setWordWrap(false);
        grid->addWidget(label, row, column);
        return label;
    };
    put(tr("Cross-validated"), "heading", 0, 0)
        ->setToolTip(tr("Each cut is judged by a fit that did not see it"));
    put(tr("Judged chatter"), "caption", 0, 1);
    put(tr("Judged stable"), "caption", 0, 2);
    put(tr("Labelled chatter"), "caption", 1, 0);
    put(tr("Labelled stable"), "caption", 2, 0);
    constexpr std::array names{"hits", "misses", "falseAlarms", "quiet"};
    for (int cell = 0; QLabel * &count : counts_) {
        count = put({}, "heading", 1 + cell / 2, 1 + cell % 2);
        count->setObjectName(QLatin1String(names.at(static_cast<std::size_t>(cell++))));
    }
    put(tr("Fitted to all cuts"), "heading", 0, 3);
    values_->setAlignment(Qt::AlignTop);
    grid->addWidget(values_, 1, 3, 3, 1);
    grid->setColumnStretch(3, 1);
    grid->setRowStretch(3, 1);
    return result;
}

void CalibrationDialog::setSettings(const AnalysisSettings& settings) {
    settings_ = settings;
}

void CalibrationDialog::setInches(bool inches) {
    table_->setInches(inches);
}

void CalibrationDialog::bringUp() {
    const std::vector<DetectorChoice> choices = allChoices(settings_);
    const auto trained = std::ranges::find_if(
        choices, [](const DetectorChoice& choice) { return detectorMethod(choice.method).fit != nullptr; });
    if (trained != choices.end() && !fitted_ && !fitting_.busy()) {
        method_->setCurrentText(QString::fromStdString(trained->method));
    }
    show();
    raise();
    activateWindow();
}

const DetectorMethod& CalibrationDialog::method() const {
    return detectorMethod(method_->currentText().toStdString());
}

void CalibrationDialog::addCuts(std::span<const LabelledCut> cuts) {
    if (!cuts.empty()) {
        table_->add(cuts);
    }
}

void CalibrationDialog::addFiles(const QStringList& files, Outcome label) {
    const std::vector<DetectorChoice> choices = allChoices(settings_);
    const auto choice = std::ranges::find(choices, method().name, &DetectorChoice::method);
    std::vector<LabelledCut> cuts;
    for (const QString& file : files) {
        cuts.push_back({.file = QFileInfo(file).filesystemAbsoluteFilePath(),
                        .observed = {.outcome = label},
                        .channels = choice == choices.end() ? std::vector<std::string>() : choice->channels});
    }
    addCuts(cuts);
}

void CalibrationDialog::openList(const QString& file) {
    files_.run([this, file](const std::stop_token&) -> JobRunner::Delivery {
        return [this, cuts = loadCutList(QFileInfo(file).filesystemAbsoluteFilePath())] { addCuts(cuts); };
    });
}

void CalibrationDialog::saveList(const QString& file) {
    files_.run([this, file, cuts = table_->cuts()](const std::stop_token&) -> JobRunner::Delivery {
        saveCutList(cuts, file.toStdString());
        return [this, file] { tell(tr("Saved %1.").arg(QFileInfo(file).fileName())); };
    });
}

void CalibrationDialog::saveProfileAs(const QString& file) {
    if (!fitted_) {
        return;
    }
    files_.run([this, file, name = std::string(method().name),
                fitted = *fitted_](const std::stop_token&) -> JobRunner::Delivery {
        Profile profile = profileToExtend(file.toStdString());
        profile[name] = fitted;
        saveProfile(profile, file.toStdString());
        return [this, file] { tell(tr("Saved %1.").arg(QFileInfo(file).fileName())); };
    });
}

void CalibrationDialog::fit() {
    forgetFit();
    done_ = std::make_shared<std::atomic<double>>(0.0);
    fitting_.run([this, cuts = table_->cuts(), &fitted = method(), profile = settings_.profile,
                  done = done_](const std::stop_token& stop) -> JobRunner::Delivery {
        const auto found = measureCuts(cuts, fitted, profile, stop, [&](double part) { *done = part; });
        if (!found) {
            return {};
        }
        try {
            return [this, found, calibration = calibrate(*found, fitted, profile, stop)] {
                takeMeasured(*found);
                takeFit(calibration);
            };
        } catch (const UsageError& error) {
            return [this, found, cause = sentence(error.message())] {
                takeMeasured(*found);
                tell({}, cause);
            };
        }
    });
    progress_->setValue(0);
    poll_.start();
    tell({});
}

void CalibrationDialog::takeMeasured(const std::vector<MeasuredCut>& cuts) {
    QStringList notes;
    std::vector<KnownCut> known;
    for (const MeasuredCut& each : cuts) {
        notes << inWords(each.leftOut);
        const LabelledCut& cut = each.cut;
        if (!each.typical.empty() && cut.observed.outcome != Outcome::Air) {
            known.push_back({cut.observed, each.typical});
            known.back().observed.name = cut.file.filename().string();
        }
    }
    table_->setNotes(notes);
    Q_EMIT measured(std::string(method().name), known);
}

void CalibrationDialog::takeFit(const Calibration& calibration) {
    fitted_ = calibration.tuning;
    const Confusion& counts = calibration.crossValidated;
    counts_[0]->setText(tr("%1 right").arg(counts.hits));
    counts_[1]->setText(tr("%1 missed").arg(counts.misses));
    counts_[2]->setText(
        (counts.falseAlarms == 1 ? tr("%1 false alarm") : tr("%1 false alarms")).arg(counts.falseAlarms));
    counts_[3]->setText(tr("%1 right").arg(counts.quiet));
    values_->setText(changesOf(method(), tuningOf(method(), settings_.profile), calibration.tuning));
    constexpr std::size_t mostWarnings = 4; // more would push the buttons off a small screen
    QStringList warnings;
    for (const std::string& warning : calibration.warnings | std::views::take(mostWarnings)) {
        warnings << sentence(warning);
    }
    if (calibration.warnings.size() > mostWarnings) {
        warnings << tr("And %1 more.").arg(calibration.warnings.size() - mostWarnings);
    }
    tell({}, warnings.join(u'\n'));
}

void CalibrationDialog::forgetFit() {
    fitting_.cancel();
    fitted_.reset();
    tell(tr("Add recordings of stable and of chattering cuts, then press Fit. Only the file and its label "
            "are needed; From and To mark the stretch for which the label holds."));
}

void CalibrationDialog::showButtons() {
    const bool busy = fitting_.busy();
    if (!busy) {
        poll_.stop();
    }
    progress_->setVisible(busy);
    cancel_->setVisible(busy);
    fit_->setEnabled(!busy && !table_->cuts().empty());
    result_->setVisible(fitted_.has_value());
    for (QPushButton* button : needCuts_) {
        button->setEnabled(!table_->cuts().empty());
    }
    for (QPushButton* button : needFit_) {
        button->setEnabled(fitted_.has_value());
    }
}

void CalibrationDialog::tell(const QString& note, const QString& problem) {
    showText(*note_, note);
    showText(*problem_, problem);
    showButtons();
}

} // namespace chatter
