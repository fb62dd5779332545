// A row for each of a device's channels: its name, unit and sensitivity, and its level.
#pragma once

#include "app/gui/shared/state/level_tap.h"
#include "devices/open_source.h"

#include <QElapsedTimer>
#include <QScrollArea>

class QGridLayout;
class QLineEdit;

namespace chatter {

class LevelMeter;
class NumberField;

class ChannelTable : public QScrollArea {
    Q_OBJECT

public:
    ChannelTable();

    void setSettings(const std::vector<ChannelSetting>& settings);
    /// With those of channels that the device lacks just now.
    [[nodiscard]] std::vector<ChannelSetting> settings() const;
    /// Whether every sensitivity is a number or empty.
    [[nodiscard]] bool valid() const;

    /// Adds the rows that the stream needs. Returns whether samples are coming.
    bool showLevels(const LevelTap::Look& look);

Q_SIGNALS:
    void renamed();
    /// A unit or a sensitivity has changed.
    void rescaled();

private:
    struct Row {
        QLineEdit* name = nullptr;
        QLineEdit* unit = nullptr;
        NumberField* sensitivity = nullptr;
        LevelMeter* meter = nullptr;
    };

    void addRow(const ChannelSetting& setting);

    QGridLayout* grid_ = nullptr;
    std::vector<Row> rows_;
    QElapsedTimer heard_;
};

} // namespace chatter
