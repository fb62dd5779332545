// What the user has said of each device, kept between sittings.
#pragma once

#include "devices/open_source.h"

#include <QStringList>

namespace chatter {

struct DeviceSettings {
    QString address; ///< with its parameters
    std::vector<ChannelSetting> channels;
};

/// Such as "serial".
QString schemeOf(const QString& address);
/// The part of an address that names the hardware, whatever its parameters. Empty for a file or a simulation.
QString deviceOf(const QString& address);

/// A machine's address, less the parameters that hold a password.
QString withoutPasswords(const QString& address);

/// With this address and no channels, if its device is new.
DeviceSettings recallDevice(const QString& address);
void rememberDevice(const DeviceSettings& settings);

/// The addresses of the devices that were opened, the latest first.
QStringList usedDevices();
void rememberUse(const QString& address);

} // namespace chatter
