// The channels, unit, trigger and windows of a tap test.
#pragma once

#include <QScrollArea>

class QCheckBox;
class QComboBox;
class QFormLayout;
class QLabel;

namespace chatter {

class NumberField;
class TapJobs;

class TapSettingsForm : public QScrollArea {
public:
    explicit TapSettingsForm(TapJobs& jobs);

private:
    QComboBox* addChoice(const QString& name, const QStringList& items);
    NumberField* addNumber(const QString& name, double least, double most, const QString& otherwise);
    QCheckBox* addSwitch(const QString& name);
    void showChannels();
    void apply();

    TapJobs& jobs_;
    QFormLayout* form_;
    QLabel* refusal_;
    QStringList channels_;
    QComboBox* force_;
    QComboBox* response_;
    QComboBox* unit_;
    NumberField* trigger_;
    NumberField* preTrigger_;
    NumberField* length_;
    NumberField* rate_;
    QCheckBox* forceWindow_;
    QCheckBox* exponentialWindow_;
};

} // namespace chatter
