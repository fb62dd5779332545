// The form of all detectors, built from their table. It is given values and hands back edited ones.
#pragma once

#include "core/analysis/choices.h"
#include "core/jobs/runner/job_runner.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QLabel;
class QScrollArea;

namespace chatter {

class MethodCard;

/// A list of the methods' names, each with its summary as a tooltip.
void listMethods(QComboBox& list, bool trainedOnly = false);

class DetectorsForm : public QWidget {
    Q_OBJECT

public:
    DetectorsForm();

    void present(const AnalysisSettings& settings, const SourceFit& fit);
    [[nodiscard]] MethodCard& card(std::string_view method) const;
    /// Scrolls to the method.
    void reveal(std::string_view method);

    /// These work off the window's thread, and say in the form how it went. The methods that the file leaves
    /// out keep their settings.
    void openProfile(const QString& file);
    void saveProfileAs(const QString& file);

Q_SIGNALS:
    /// The owner answers with present().
    void edited(const chatter::AnalysisSettings& settings);
    void calibrationRequested();

private:
    void takeProfile(const Profile& profile);
    void tell(const QString& note, const QString& problem = {});

    AnalysisSettings settings_;
    QComboBox* main_;
    QCheckBox* cutting_;
    QScrollArea* scroll_;
    QLabel* note_;
    QLabel* problem_;
    std::vector<MethodCard*> cards_;
    JobRunner files_;
};

} // namespace chatter
