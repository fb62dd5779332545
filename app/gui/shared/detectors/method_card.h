// One method in the detectors form: whether it runs, what it says, its channels and its settings.
#pragma once

#include "core/analysis/choices.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QGridLayout;
class QLabel;
class QPushButton;

namespace chatter {

class ValueField;

class MethodCard : public QWidget {
    Q_OBJECT

public:
    explicit MethodCard(const DetectorMethod& method);

    void present(const AnalysisSettings& settings, const SourceFit& fit);
    /// Its state and advice.
    void setStatus(const QString& status);
    /// Places a command of the method's own beneath its settings.
    void addTool(QWidget* tool);

Q_SIGNALS:
    void edited(const chatter::AnalysisSettings& settings);

private:
    void addRole(const ChannelRole& role);
    /// For a method that takes any channels.
    void addChannelChoice();
    void listChannels();
    void presentChannels(const DetectorChoice& choice);
    void chooseChannels(const std::vector<std::string>& channels);
    void addKey(const TuningKey& key);
    void presentRoles(const DetectorChoice& choice);
    void setRunning(bool running);
    void takeRole(QComboBox* changed);
    void takeValue(const TuningKey& key, ValueField& field, const std::vector<double>& values);
    void reset();

    const DetectorMethod& method_;
    AnalysisSettings settings_;
    SourceFit fit_;
    std::optional<Tuning> shownTuning_;
    QCheckBox* running_;
    QWidget* body_;
    QGridLayout* grid_;
    QLabel* status_;
    QLabel* problem_;
    QLabel* trained_;
    QPushButton* channels_ = nullptr;
    std::vector<QComboBox*> roles_;
    std::vector<int> shownChannels_; ///< the entry of each list before the user changed one
    std::vector<std::pair<const TuningKey*, ValueField*>> fields_;
};

} // namespace chatter
