// Fits the cutting coefficients to a table of forces, shows the fit, and puts it into the setup.
#pragma once

#include "core/coefficients/coefficient_fit.h"
#include "core/jobs/runner/job_runner.h"

#include <QDialog>

class QLabel;
class QLineEdit;
class QPushButton;

namespace chatter {

class SeriesPlot;
class SetupDocument;

/// It deletes itself when it closes.
class CoefficientDialog : public QDialog {
public:
    CoefficientDialog(const QString& file, SetupDocument& document, bool inches, QWidget* parent);

private:
    void fit();
    void showProblem(const QString& problem);

    SetupDocument& document_;
    bool inches_;
    std::optional<ForceTable> table_;
    std::optional<Setup> fitted_;
    SeriesPlot* plot_;
    QLabel* values_;
    QLabel* warnings_;
    QLineEdit* axes_;
    QPushButton* use_;
    JobRunner reader_;
};

} // namespace chatter
