#include "app/gui/shared/state/device_memory.h"

#include <QSettings>
#include <QUrl>

namespace chatter {
namespace {

constexpr QLatin1String usedKey("devices/used");
constexpr QLatin1String addressKey("address");
constexpr QLatin1String channelsKey("channels");
constexpr QLatin1String nameKey("name");
constexpr QLatin1String unitKey("unit");
constexpr QLatin1String sensitivityKey("sensitivity");
constexpr qsizetype mostUsed = 8;

QString groupOf(const QString& address) {
    return QLatin1String("devices/") + QString::fromLatin1(QUrl::toPercentEncoding(deviceOf(address)));
}

} // namespace

QString schemeOf(const QString& address) {
    return address.contains(u':') ? address.section(u':', 0, 0).trimmed().toLower() : QString();
}

QString deviceOf(const QString& address) {
    const QString scheme = schemeOf(address);
    if (scheme.isEmpty() || scheme == u"file" || scheme == u"sim") {
        return {};
    }
    const QString target = address.section(u'?', 0, 0).section(u':', 1);
    return scheme + u':' + (scheme == u"ni" ? target.section(u'/', 0, 0) : target);
}

QString withoutPasswords(const QString& address) {
    QStringList parameters = address.section(u'?', 1).split(u'&');
    const auto secret = [](const QString& part) {
        return part.startsWith(u"password=") || part.startsWith(u"enable=");
    };
    if (parameters.removeIf(secret) == 0) {
        return address;
    }
    const QString head = address.section(u'?', 0, 0);
    return parameters.isEmpty() ? head : head + u'?' + parameters.join(u'&');
}

DeviceSettings recallDevice(const QString& address) {
    if (deviceOf(address).isEmpty()) {
        return {address};
    }
    QSettings stored;
    stored.beginGroup(groupOf(address));
    DeviceSettings settings{stored.value(addressKey, address).toString()};
    const int count = std::min(stored.beginReadArray(channelsKey), static_cast<int>(maxChannels));
    for (int index = 0; index < count; ++index) {
        stored.setArrayIndex(index);
        const double sensitivity = stored.value(sensitivityKey).toDouble();
        settings.channels.push_back({stored.value(nameKey).toString().toStdString(),
                                     stored.value(unitKey).toString().toStdString(),
                                     sensitivity > 0.0 ? std::optional(sensitivity) : std::nullopt});
    }
    stored.endArray();
    return settings;
}

void rememberDevice(const DeviceSettings& settings) {
    if (deviceOf(settings.address).isEmpty()) {
        return;
    }
    QSettings stored;
    stored.beginGroup(groupOf(settings.address));
    stored.remove(QString());
    stored.setValue(addressKey, settings.address);
    stored.beginWriteArray(channelsKey);
    for (int index = 0; const ChannelSetting& channel : settings.channels) {
        stored.setArrayIndex(index++);
        stored.setValue(nameKey, QString::fromStdString(channel.name));
        stored.setValue(unitKey, QString::fromStdString(channel.unit));
        stored.setValue(sensitivityKey, channel.sensitivity.value_or(0.0));
    }
    stored.endArray();
}

QStringList usedDevices() {
    return QSettings().value(usedKey).toStringList();
}

void rememberUse(const QString& address) {
    if (const QString device = deviceOf(address); !device.isEmpty()) {
        QStringList used = usedDevices();
        used.removeIf([&](const QString& other) { return deviceOf(other) == device; });
        used.prepend(address);
        QSettings().setValue(usedKey, used.mid(0, mostUsed));
    }
}

} // namespace chatter
