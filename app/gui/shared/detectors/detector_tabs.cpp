#include "app/gui/shared/detectors/detector_tabs.h"

#include "app/gui/shared/detectors/band_learner.h"
#include "app/gui/shared/detectors/calibration_dialog.h"
#include "app/gui/shared/detectors/detectors_form.h"
#include "app/gui/shared/detectors/method_card.h"
#include "app/gui/shared/parts/scroll_area.h"
#include "core/detect/band/band_detector.h"

#include <QAction>

#include <algorithm>

namespace chatter {
namespace {

/// What a pane takes of the window's width, up to a width at which its plots read well.
constexpr double paneShare = 0.56;
constexpr int paneDigits = 110;

} // namespace

DetectorTabs::DetectorTabs(const QAction& inches, CalibrationDialog& calibration, QWidget* overview,
                           std::function<TimeSpan()> inView)
    : form_(new DetectorsForm), learner_(new BandLearner(std::move(inView))) {
    addTab(overview, tr("Overview"));
    addTab(form_, tr("Detectors"));
    form_->card(bandRmsName).addTool(learner_);
    for (const DetectorMethod& method : detectorMethods()) {
        addPane(method, inches, calibration);
    }
    connect(form_, &DetectorsForm::edited, this, &DetectorTabs::edited);
    connect(form_, &DetectorsForm::calibrationRequested, &calibration, &CalibrationDialog::bringUp);
    connect(learner_, &BandLearner::tuningEdited, this,
            [this](const Tuning& tuning) { retune(bandRmsName, tuning); });
    connect(this, &QTabWidget::currentChanged, this, &QWidget::updateGeometry);
}

void DetectorTabs::addPane(const DetectorMethod& method, const QAction& inches,
                           CalibrationDialog& calibration) {
    MethodPane* pane = createMethodPane(method);
    if (pane == nullptr) {
        return;
    }
    QScrollArea* scroll = scrollArea(pane);
    addTab(scroll, QString::fromUtf8(method.name));
    panes_.push_back({&method, pane, scroll});
    pane->setInches(inches.isChecked());
    connect(&inches, &QAction::toggled, pane, &MethodPane::setInches);
    connect(pane, &MethodPane::tuningEdited, this,
            [this, &method](const Tuning& tuning) { retune(method.name, tuning); });
    connect(&calibration, &CalibrationDialog::measured, pane,
            [pane, &method](const std::string& name, const std::vector<KnownCut>& cuts) {
                if (name == method.name) {
                    pane->setKnownCuts(cuts);
                }
            });
}

void DetectorTabs::present(const AnalysisSettings& settings, const SourceFit& fit) {
    settings_ = settings;
    form_->present(settings, fit);
    learner_->setTuning(tuningOf(detectorMethod(bandRmsName), settings.profile));
    const std::vector<DetectorChoice> choices = allChoices(settings);
    for (const Pane& pane : panes_) {
        const bool chosen = std::ranges::count(choices, pane.method->name, &DetectorChoice::method) > 0;
        if (const int tab = indexOf(pane.page); isTabVisible(tab) != chosen) {
            setTabVisible(tab, chosen);
        }
        pane.widget->setEnabled(chosen);
        pane.widget->setTuning(tuningOf(*pane.method, settings.profile));
    }
}

void DetectorTabs::clearReadings() {
    learner_->clear();
    for (const Pane& pane : panes_) {
        pane.widget->clear();
    }
    for (const DetectorMethod& method : detectorMethods()) {
        setStatus(method.name, {});
    }
}

void DetectorTabs::add(std::string_view method, std::span<const Reading> readings, const PresentCut& cut) {
    if (method == bandRmsName) {
        learner_->add(readings);
    }
    for (const Pane& pane : panes_) {
        if (pane.method->name == method) {
            pane.widget->add(readings, cut);
        }
    }
}

void DetectorTabs::setStatus(std::string_view method, const QString& status) {
    form_->card(method).setStatus(status);
}

void DetectorTabs::showForm(std::string_view method) {
    setCurrentWidget(form_);
    form_->reveal(method);
}

QSize DetectorTabs::minimumSizeHint() const {
    QSize least = QTabWidget::minimumSizeHint();
    if (std::ranges::count(panes_, currentWidget(), &Pane::page) > 0) {
        const int wanted = std::min(qRound(paneShare * window()->width()),
                                    paneDigits * fontMetrics().horizontalAdvance(u'0'));
        least.setWidth(std::max(least.width(), wanted));
    }
    return least;
}

void DetectorTabs::retune(std::string_view method, const Tuning& tuning) {
    AnalysisSettings settings = settings_;
    Tuning& stored = settings.profile[std::string(method)] = tuning;
    for (const TuningKey& key : detectorMethod(method).keys) {
        if (const auto value = stored.find(key.name); value != stored.end()) {
            value->second = std::clamp(value->second, key.lowest, key.highest);
        }
    }
    Q_EMIT edited(settings);
}

} // namespace chatter
