// Keeps a window's settings and its shop in a temporary folder, away from the user's own.
#pragma once

#include <QCoreApplication>
#include <QSettings>
#include <QTemporaryDir>

namespace chatter::test {

class ScratchSettings {
public:
    ScratchSettings() {
        QCoreApplication::setOrganizationName(QStringLiteral("chatterscope-test"));
        QSettings::setDefaultFormat(QSettings::IniFormat);
        QSettings::setPath(QSettings::IniFormat, QSettings::UserScope, folder_.path());
        qunsetenv("CHATTERSCOPE_SHOP");
        qputenv("XDG_DATA_HOME", folder_.path().toUtf8());
    }

private:
    QTemporaryDir folder_;
};

} // namespace chatter::test
