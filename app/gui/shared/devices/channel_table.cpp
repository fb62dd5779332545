#include "app/gui/shared/devices/channel_table.h"

#include "widgets/controls/level_meter.h"
#include "widgets/controls/number_field.h"

#include <QGridLayout>
#include <QLabel>

namespace chatter {
namespace {

/// As long as the banner waits.
constexpr qint64 silenceMs = 1000;
constexpr double leastSensitivity = 1e-9;
constexpr double mostSensitivity = 1e9;
constexpr int sensitivityDecimals = 9;

} // namespace

ChannelTable::ChannelTable() {
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setSettings({});
}

void ChannelTable::setSettings(const std::vector<ChannelSetting>& settings) {
    // A field that loses the focus as it goes must not report the next device's entry.
    const QSignalBlocker quiet(this);
    // Later, since a click on one of its fields may be what has finished the entry of another address.
    if (QWidget* old = takeWidget()) {
        old->deleteLater();
    }
    rows_.clear();
    heard_.start();
    auto* page = new QWidget;
    grid_ = new QGridLayout(page);
    grid_->setContentsMargins({});
    grid_->setAlignment(Qt::AlignTop);
    grid_->setColumnStretch(1, 2);
    grid_->setColumnStretch(4, 3);
    for (const ChannelSetting& setting : settings) {
        addRow(setting);
    }
    setWidget(page);
}

void ChannelTable::addRow(const ChannelSetting& setting) {
    if (rows_.empty()) {
        for (int column = 1;
             const QString& title : {tr("Channel"), tr("Unit"), tr("Sensitivity"), tr("Peak")}) {
            auto* caption = new QLabel(title);
            caption->setProperty("caption", true);
            grid_->addWidget(caption, 0, column++);
        }
    }
    const int number = static_cast<int>(rows_.size()) + 1;
    const Row row{new QLineEdit(QString::fromStdString(setting.name)),
                  new QLineEdit(QString::fromStdString(setting.unit)),
                  new NumberField(tr("Sensitivity %1").arg(number), leastSensitivity, mostSensitivity,
                                  sensitivityDecimals),
                  new LevelMeter};
    row.name->setAccessibleName(tr("Name %1").arg(number));
    row.unit->setAccessibleName(tr("Unit %1").arg(number));
    row.unit->setFixedWidth(9 * fontMetrics().horizontalAdvance(u'0'));
    row.sensitivity->setValue(setting.sensitivity);
    row.sensitivity->setToolTip(
        tr("The device's volts or counts for one unit: 0.1 for a sensor of 100 mV/g. Empty for raw values."));
    row.meter->setAccessibleName(tr("Level %1").arg(number));
    for (int column = 0;
         QWidget * cell : std::initializer_list<QWidget*>{new QLabel(QString::number(number)), row.name,
                                                          row.unit, row.sensitivity, row.meter}) {
        grid_->addWidget(cell, number, column++);
    }
    connect(row.name, &QLineEdit::textEdited, this, &ChannelTable::renamed);
    connect(row.unit, &QLineEdit::editingFinished, this, [this, unit = row.unit] {
        if (unit->isModified()) {
            unit->setModified(false);
            Q_EMIT rescaled();
        }
    });
    connect(row.sensitivity, &NumberField::valueChanged, this, &ChannelTable::rescaled);
    rows_.push_back(row);
}

std::vector<ChannelSetting> ChannelTable::settings() const {
    std::vector<ChannelSetting> settings;
    settings.reserve(rows_.size());
    for (const Row& row : rows_) {
        settings.push_back({row.name->text().trimmed().toStdString(),
                            row.unit->text().trimmed().toStdString(), row.sensitivity->value()});
    }
    while (!settings.empty() && settings.back() == ChannelSetting()) {
        settings.pop_back();
    }
    return settings;
}

bool ChannelTable::valid() const {
    return std::ranges::none_of(rows_,
                                [](const Row& row) { return row.sensitivity->property("invalid").toBool(); });
}

bool ChannelTable::showLevels(const LevelTap::Look& look) {
    while (rows_.size() < look.levels.size()) {
        addRow({});
    }
    if (!look.stream || std::ranges::any_of(look.levels, &Level::heard)) {
        heard_.start();
    }
    const bool silent = heard_.hasExpired(silenceMs);
    for (std::size_t index = 0; index < rows_.size(); ++index) {
        const Row& row = rows_[index];
        if (!look.stream || index >= look.levels.size()) {
            row.meter->showNothing(look.stream ? tr("no such channel") : QString());
            continue;
        }
        const Channel& channel = look.stream->channels[index];
        const QString unit = QString::fromStdString(channel.unit);
        row.name->setPlaceholderText(QString::fromStdString(channel.name));
        row.unit->setPlaceholderText(unit);
        if (const Level& level = look.levels[index]; level.heard()) {
            // Where there is no rail to keep from, an offset such as a converter's mid-point is of no
            // interest.
            const double peak =
                channel.fullScale ? std::max(level.most, -level.least) : (level.most - level.least) / 2;
            row.meter->showPeak(peak, channel.fullScale, level.clipping, unit);
        } else if (silent) {
            row.meter->showNothing(tr("no signal"));
        }
    }
    return look.stream && !silent;
}

} // namespace chatter
