// A workspace's own view, the detectors form, and the pane of each running method, as tabs.
#pragma once

#include "core/analysis/choices.h"
#include "core/analysis/traces.h"
#include "widgets/detect/method_pane.h"

#include <QTabWidget>

namespace chatter {

class BandLearner;
class CalibrationDialog;
class DetectorsForm;

class DetectorTabs : public QTabWidget {
    Q_OBJECT

public:
    /// `inView` tells the stretch of signal that the workspace's plots show.
    DetectorTabs(const QAction& inches, CalibrationDialog& calibration, QWidget* overview,
                 std::function<TimeSpan()> inView);

    void present(const AnalysisSettings& settings, const SourceFit& fit);
    /// For a new run.
    void clearReadings();
    void add(std::string_view method, std::span<const Reading> readings, const PresentCut& cut);
    /// The method's state and advice, for the form.
    void setStatus(std::string_view method, const QString& status);
    void showForm(std::string_view method);

    /// A method's pane asks for more of the workspace than the other tabs do.
    [[nodiscard]] QSize minimumSizeHint() const override;

Q_SIGNALS:
    /// The owner answers with present().
    void edited(const chatter::AnalysisSettings& settings);

private:
    struct Pane {
        const DetectorMethod* method = nullptr;
        MethodPane* widget = nullptr;
        QWidget* page = nullptr;
    };

    void addPane(const DetectorMethod& method, const QAction& inches, CalibrationDialog& calibration);
    void retune(std::string_view method, const Tuning& tuning);

    AnalysisSettings settings_;
    DetectorsForm* form_;
    BandLearner* learner_;
    std::vector<Pane> panes_;
};

} // namespace chatter
