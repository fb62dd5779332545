#include "app/gui/shared/devices/machine_text.h"

#include "app/gui/shared/state/machine_link.h"
#include "core/base/units.h"
#include "widgets/look/label_text.h"

namespace chatter {
namespace {

QString tr(const char* text) {
    return QObject::tr(text);
}

QString percentRange(const Interval& range) {
    const auto [least, most] = range;
    return tr("%1 to %2 %").arg(shortText(least / percent), shortText(most / percent));
}

} // namespace

QString modeName(ControlMode mode) {
    if (mode == ControlMode::Automatic) {
        return tr("Automatic");
    }
    return mode == ControlMode::OnClick ? tr("Apply on a click") : tr("Advice only");
}

QString machineLine(const MachineLink& link, bool inches) {
    const std::optional<MachineState> state = link.state();
    if (!state) {
        return tr("Not connected");
    }
    if (!state->linked) {
        return state->problem.empty() ? tr("Connecting…")
                                      : tr("No link: %1").arg(QString::fromStdString(state->problem));
    }
    QString spindle = state->speedRpm ? tr("%1 rpm").arg(fixedText(*state->speedRpm)) : tr("spindle");
    if (state->spindleOn == false) {
        spindle = tr("spindle off");
    }
    QString feed = tr("feed");
    if (state->feed) {
        const double perMinute = *state->feed * secondsPerMinute;
        feed = inches ? tr("%1 in/min").arg(fixedText(perMinute / inch, 1))
                      : tr("%1 mm/min").arg(fixedText(perMinute / millimetre));
    }
    return tr("%1 (%2 %)  ·  %3 (%4 %)")
        .arg(spindle, fixedText(state->spindleOverride / percent), feed,
             fixedText(state->feedOverride / percent));
}

QString limitLines(const ControlLimits& limits) {
    const auto speed = [](std::optional<double> rpm) {
        return rpm ? tr("%1 rpm").arg(fixedText(*rpm)) : tr("not set");
    };
    QStringList listed;
    for (const double speedRpm : limits.speedsRpm) {
        listed << fixedText(speedRpm);
    }
    const QString only = listed.isEmpty() ? QString() : tr("\nFixed speeds: %1 rpm").arg(listed.join(u"; "));
    return tr("Spindle override: %1\nFeed override: %2\nLowest speed: %3\nHighest speed: %4\n"
              "Changes before it gives up: %5")
        .arg(percentRange(limits.spindleOverride), percentRange(limits.feedOverride), speed(limits.minRpm),
             speed(limits.maxRpm) + only, QString::number(limits.tries));
}

} // namespace chatter
