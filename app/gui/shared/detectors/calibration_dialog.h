// Fits a detector to the user's labelled cuts, and shows how well the fit does on cuts that it has not seen.
#pragma once

#include "core/analysis/analysis.h"
#include "core/calibrate/calibration.h"
#include "core/jobs/runner/job_runner.h"
#include "widgets/detect/method_pane.h"

#include <QDialog>
#include <QTimer>

#include <array>
#include <atomic>

class QComboBox;
class QLabel;
class QLayout;
class QProgressBar;

namespace chatter {

class CutTable;

/// Not modal: the cut stays watched. Files are read and written off the window's thread.
class CalibrationDialog : public QDialog {
    Q_OBJECT

public:
    explicit CalibrationDialog(QWidget* parent);

    /// A fit starts from this profile, and added files get these channels.
    void setSettings(const AnalysisSettings& settings);
    void setInches(bool inches);
    void bringUp();

    /// These three add to the cuts that are listed.
    void addCuts(std::span<const LabelledCut> cuts);
    void addFiles(const QStringList& files, Outcome label);
    void openList(const QString& file);
    void saveList(const QString& file);
    /// The fitted method's table alone. Does nothing without a fit.
    void saveProfileAs(const QString& file);

Q_SIGNALS:
    /// Also where no fit could be made of them.
    void measured(const std::string& method, const std::vector<chatter::KnownCut>& cuts);
    void used(const std::string& method, const chatter::Tuning& tuning);

private:
    QLayout* createListRow();
    QLayout* createFitRow();
    QWidget* createResult();
    [[nodiscard]] const DetectorMethod& method() const;
    void fit();
    void takeMeasured(const std::vector<MeasuredCut>& cuts);
    void takeFit(const Calibration& calibration);
    /// Stops a fit, and takes its result away.
    void forgetFit();
    void showButtons();
    void tell(const QString& note, const QString& problem = {});

    AnalysisSettings settings_;
    std::optional<Tuning> fitted_;
    CutTable* table_;
    QComboBox* method_;
    QProgressBar* progress_;
    QLabel* note_;
    QLabel* problem_;
    QLabel* values_;
    QWidget* result_ = nullptr;
    std::array<QLabel*, 4> counts_{}; ///< in the order of Confusion
    QPushButton* fit_ = nullptr;
    QPushButton* cancel_ = nullptr;
    std::vector<QPushButton*> needCuts_;
    std::vector<QPushButton*> needFit_;
    QTimer poll_;
    std::shared_ptr<std::atomic<double>> done_;
    JobRunner fitting_;
    JobRunner files_;
};

} // namespace chatter
