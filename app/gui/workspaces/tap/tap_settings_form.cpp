#include "app/gui/workspaces/tap/tap_settings_form.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/workspaces/tap/parts.h"
#include "app/gui/workspaces/tap/tap_questions.h"
#include "core/jobs/tap/tap_jobs.h"
#include "widgets/form/value_field.h"

#include <QAction>
#include <QCheckBox>
#include <QFormLayout>

namespace chatter {
namespace {

/// The first item leaves the choice to the finder; the others are the channels from 1.
std::optional<std::string> channelAt(int index) {
    return index > 0 ? std::optional(std::to_string(index)) : std::nullopt;
}

void showChannels(QComboBox& box, const std::vector<Channel>& channels,
                  const std::optional<std::string>& chosen) {
    constexpr int mostChannels = 256;
    const int index = std::clamp(QString::fromStdString(chosen.value_or("0")).toInt(), 0, mostChannels);
    QStringList items{QObject::tr("Automatic")};
    for (const Channel& channel : channels) {
        items << QObject::tr("%1: %2").arg(items.size()).arg(QString::fromStdString(channel.name));
    }
    // A choice that this source lacks stays in view, since the error speaks of it.
    while (items.size() <= std::max(index, 2)) {
        items << QString::number(items.size());
    }
    if (box.property("items").toStringList() != items) {
        box.setProperty("items", items);
        box.clear();
        box.addItems(items);
    }
    box.setCurrentIndex(index);
}

} // namespace

TapSettingsForm::TapSettingsForm(TapJobs& jobs, const QAction& inches)
    : jobs_(jobs), inches_(inches), form_(new QFormLayout(new QWidget)), refusal_(plainLabel({}, "problem")) {
    using Given = std::optional<double>;
    mass_ = addNumber(tr("Sensor's mass"), "g", {0.0, heaviestSensor}, tr("none"),
                      [](Entries& entries, Given mass) { entries.settings.sensorMass = mass.value_or(0.0); });
    mass_->setToolTip(tr("With its wax and a part of its cable. It is taken out of the response."));
    force_ = addChoice(tr("Force channel"), {},
                       [](Entries& entries, int index) { entries.settings.force = channelAt(index); });
    response_ = addChoice(tr("Response channel"), {},
                          [](Entries& entries, int index) { entries.settings.response = channelAt(index); });
    unit_ = addChoice(tr("Response unit"), {tr("The channel's"), tr("m/s²"), tr("g"), tr("m/s"), tr("m")},
                      [](Entries& entries, int index) {
                          entries.settings.responseUnit =
                              index > 0 ? std::optional(static_cast<ResponseUnit>(index - 1)) : std::nullopt;
                      });
    trigger_ = addNumber(tr("Trigger"), "N", {0.01, 1e5}, tr("automatic"),
                         [](Entries& entries, Given force) { entries.settings.trigger = force; });
    preTrigger_ = addNumber(tr("Pre-trigger"), "ms", {1e-4, 0.1}, {}, [](Entries& entries, Given time) {
        entries.settings.preTrigger = time.value_or(TapSettings().preTrigger);
    });
    length_ = addNumber(tr("Length"), "s", {0.01, 10.0}, {}, [](Entries& entries, Given time) {
        entries.settings.length = time.value_or(TapSettings().length);
    });
    rate_ = addNumber(tr("Sample rate"), "Hz", {1.0, maxRateHz}, tr("the file's"),
                      [](Entries& entries, Given hz) { entries.rateHz = hz; });
    forceWindow_ = addSwitch(tr("Force window"), &TapSettings::forceWindow);
    exponentialWindow_ = addSwitch(tr("Exponential window"), &TapSettings::exponentialWindow);
    form_->addRow(refusal_);
    refusal_->hide();
    setFrameShape(QFrame::NoFrame);
    setWidgetResizable(true);
    setWidget(form_->parentWidget());
    widget()->setAutoFillBackground(false);
    viewport()->setAutoFillBackground(false);
    connect(&inches, &QAction::toggled, this, &TapSettingsForm::showUnits);
    showUnits();
    follow(jobs, this, [this] { showSettings(); });
}

QComboBox* TapSettingsForm::addChoice(const QString& name, const QStringList& items,
                                      const std::function<void(Entries&, int)>& take) {
    QComboBox* box = tapChoice(name, items);
    box->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    form_->addRow(name, box);
    connect(box, &QComboBox::activated, this,
            [this, take](int index) { change([&](Entries& entries) { take(entries, index); }); });
    return box;
}

ValueField* TapSettingsForm::addNumber(const QString& name, const char* unit, Interval allowed,
                                       const QString& otherwise,
                                       const std::function<void(Entries&, std::optional<double>)>& take) {
    auto* field = new ValueField(name);
    field->setPlaceholderText(otherwise);
    field->setFixedWidth(12 * fontMetrics().horizontalAdvance(u'0'));
    form_->addRow(name, field);
    numbers_.push_back({field, name, unit});
    connect(field, &ValueField::problemChanged, this,
            [this](const QString& cause) { showText(*refusal_, cause); });
    connect(field, &ValueField::entered, this, [=, this](const std::vector<double>& values) {
        if (values.size() > 1 ||
            (!values.empty() && (values.front() < allowed.low || values.front() > allowed.high))) {
            field->setProblem(tr("%1 must be one number from %2 to %3.")
                                  .arg(name, field->textOf(allowed.low), field->textOf(allowed.high)));
        } else {
            change([&](Entries& entries) {
                take(entries, values.empty() ? std::nullopt : std::optional(values.front()));
            });
        }
    });
    return field;
}

QCheckBox* TapSettingsForm::addSwitch(const QString& name, bool TapSettings::* member) {
    auto* box = new QCheckBox(name);
    box->setAccessibleName(name);
    form_->addRow(box);
    connect(box, &QCheckBox::clicked, this,
            [this, member](bool on) { change([&](Entries& entries) { entries.settings.*member = on; }); });
    return box;
}

void TapSettingsForm::showUnits() {
    for (const auto& [field, name, metric] : numbers_) {
        const SizedUnit unit = shownUnit(metric, inches_.isChecked());
        field->setUnit(unit);
        static_cast<QLabel*>(form_->labelForField(field))->setText(tr("%1 (%2)").arg(name, unit.name));
    }
}

void TapSettingsForm::showSettings() {
    const TapSettings& settings = jobs_.settings();
    showChannels(*force_, jobs_.channels(), settings.force);
    showChannels(*response_, jobs_.channels(), settings.response);
    unit_->setCurrentIndex(settings.responseUnit ? static_cast<int>(*settings.responseUnit) + 1 : 0);
    for (const auto& [field, value] :
         {std::pair{mass_, settings.sensorMass > 0.0 ? std::optional(settings.sensorMass) : std::nullopt},
          {trigger_, settings.trigger},
          {preTrigger_, settings.preTrigger},
          {length_, settings.length},
          {rate_, jobs_.rateHz()}}) {
        field->followValues(value ? std::vector{*value} : std::vector<double>());
    }
    for (QWidget* ofHammer : std::initializer_list<QWidget*>{mass_, force_, unit_, trigger_, preTrigger_,
                                                             length_, forceWindow_, exponentialWindow_}) {
        form_->setRowVisible(ofHammer, !jobs_.ringing());
    }
    forceWindow_->setChecked(settings.forceWindow);
    exponentialWindow_->setChecked(settings.exponentialWindow);
}

void TapSettingsForm::change(const std::function<void(Entries&)>& edit) {
    Entries entries{jobs_.settings(), jobs_.rateHz()};
    edit(entries);
    if ((entries.settings != jobs_.settings() || entries.rateHz != jobs_.rateHz()) && mayRefit(jobs_, this)) {
        jobs_.setSettings(entries.settings, entries.rateHz);
    }
    showSettings();
}

} // namespace chatter
