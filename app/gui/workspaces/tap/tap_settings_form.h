// The channels, unit, trigger, windows and sensor of a tap test.
#pragma once

#include "core/base/interval.h"
#include "core/tap/hits.h"

#include <QScrollArea>

#include <functional>

class QAction;
class QCheckBox;
class QComboBox;
class QFormLayout;
class QLabel;

namespace chatter {

class TapJobs;
class ValueField;

class TapSettingsForm : public QScrollArea {
public:
    TapSettingsForm(TapJobs& jobs, const QAction& inches);

private:
    struct Entries {
        TapSettings settings;
        std::optional<double> rateHz;
    };
    struct Number {
        ValueField* field = nullptr;
        QString name;
        const char* unit = nullptr;
    };

    QComboBox* addChoice(const QString& name, const QStringList& items,
                         const std::function<void(Entries&, int)>& take);
    /// `take` is given a value within `allowed`, in SI, or nothing.
    ValueField* addNumber(const QString& name, const char* unit, Interval allowed, const QString& otherwise,
                          const std::function<void(Entries&, std::optional<double>)>& take);
    QCheckBox* addSwitch(const QString& name, bool TapSettings::* member);
    void showUnits();
    void showSettings();
    void change(const std::function<void(Entries&)>& edit);

    TapJobs& jobs_;
    const QAction& inches_;
    QFormLayout* form_;
    QLabel* refusal_;
    std::vector<Number> numbers_;
    QComboBox* force_ = nullptr;
    QComboBox* response_ = nullptr;
    QComboBox* unit_ = nullptr;
    ValueField* mass_ = nullptr;
    ValueField* trigger_ = nullptr;
    ValueField* preTrigger_ = nullptr;
    ValueField* length_ = nullptr;
    ValueField* rate_ = nullptr;
    QCheckBox* forceWindow_ = nullptr;
    QCheckBox* exponentialWindow_ = nullptr;
};

} // namespace chatter
