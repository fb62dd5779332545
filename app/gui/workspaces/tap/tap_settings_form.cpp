#include "app/gui/workspaces/tap/tap_settings_form.h"

#include "app/gui/shared/parts/labels.h"
#include "app/gui/workspaces/tap/parts.h"
#include "core/jobs/tap/tap_jobs.h"
#include "widgets/controls/number_field.h"
#include "widgets/look/label_text.h"

#include <QCheckBox>
#include <QFormLayout>

namespace chatter {
namespace {

constexpr double millisecond = 1e-3;

/// The first item leaves the choice to the finder; the others are the channels from 1.
std::optional<std::string> channelOf(const QComboBox& box) {
    return box.currentIndex() > 0 ? std::optional(std::to_string(box.currentIndex())) : std::nullopt;
}

} // namespace

TapSettingsForm::TapSettingsForm(TapJobs& jobs)
    : jobs_(jobs),
      form_(new QFormLayout(new QWidget)),
      refusal_(plainLabel({}, "problem")),
      force_(addChoice(tr("Force channel"), {tr("Automatic"), tr("1"), tr("2")})),
      response_(addChoice(tr("Response channel"), {tr("Automatic"), tr("1"), tr("2")})),
      unit_(addChoice(tr("Response unit"), {tr("The channel's"), tr("m/s²"), tr("g"), tr("m/s"), tr("m")})),
      trigger_(addNumber(tr("Trigger (N)"), 0.01, 1e5, tr("automatic"))),
      preTrigger_(
          addNumber(tr("Pre-trigger (ms)"), 0.1, 100.0, shortText(TapSettings().preTrigger / millisecond))),
      length_(addNumber(tr("Length (s)"), 0.01, 10.0, shortText(TapSettings().length))),
      rate_(addNumber(tr("Sample rate (Hz)"), 1.0, maxRateHz, tr("the file's"))),
      forceWindow_(addSwitch(tr("Force window"))),
      exponentialWindow_(addSwitch(tr("Exponential window"))) {
    form_->addRow(refusal_);
    refusal_->hide();
    setFrameShape(QFrame::NoFrame);
    setWidgetResizable(true);
    setWidget(form_->parentWidget());
    widget()->setAutoFillBackground(false);
    viewport()->setAutoFillBackground(false);
    connect(&jobs, &TapJobs::changed, this, &TapSettingsForm::showChannels);
}

QComboBox* TapSettingsForm::addChoice(const QString& name, const QStringList& items) {
    QComboBox* box = tapChoice(name, items);
    box->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    form_->addRow(name, box);
    connect(box, &QComboBox::activated, this, &TapSettingsForm::apply);
    return box;
}

NumberField* TapSettingsForm::addNumber(const QString& name, double least, double most,
                                        const QString& otherwise) {
    auto* field = new NumberField(name, least, most, 2);
    field->setPlaceholderText(otherwise);
    field->setFixedWidth(12 * fontMetrics().horizontalAdvance(u'0'));
    form_->addRow(name, field);
    connect(field, &NumberField::valueChanged, this, &TapSettingsForm::apply);
    connect(field, &NumberField::refused, this, [this](const QString& message) {
        refusal_->setText(message);
        refusal_->show();
    });
    return field;
}

QCheckBox* TapSettingsForm::addSwitch(const QString& name) {
    auto* box = new QCheckBox(name);
    box->setAccessibleName(name);
    box->setChecked(true);
    form_->addRow(box);
    connect(box, &QCheckBox::toggled, this, &TapSettingsForm::apply);
    return box;
}

void TapSettingsForm::showChannels() {
    QStringList names;
    for (const Channel& channel : jobs_.channels()) {
        names << tr("%1: %2").arg(names.size() + 1).arg(QString::fromStdString(channel.name));
    }
    if (names == channels_) {
        return;
    }
    channels_ = names;
    for (QComboBox* box : {force_, response_}) {
        const int chosen = box->currentIndex();
        box->clear();
        box->addItem(tr("Automatic"));
        box->addItems(names);
        // A choice that this source lacks stays in view, since the error speaks of it.
        while (box->count() <= chosen) {
            box->addItem(QString::number(box->count()));
        }
        box->setCurrentIndex(chosen);
    }
}

void TapSettingsForm::apply() {
    refusal_->hide();
    TapSettings settings{.force = channelOf(*force_),
                         .response = channelOf(*response_),
                         .trigger = trigger_->value(),
                         .forceWindow = forceWindow_->isChecked(),
                         .exponentialWindow = exponentialWindow_->isChecked()};
    if (unit_->currentIndex() > 0) {
        settings.responseUnit = static_cast<ResponseUnit>(unit_->currentIndex() - 1);
    }
    if (const std::optional<double> typed = preTrigger_->value()) {
        settings.preTrigger = *typed * millisecond;
    }
    settings.length = length_->value().value_or(settings.length);
    jobs_.setSettings(settings, rate_->value());
}

} // namespace chatter
