#include "app/report/shop_place.h"

#include "core/base/platform.h"

#include <QCoreApplication>
#include <QSettings>

namespace chatter {
namespace {

constexpr QLatin1String shopFileKey("shop/file");

/// The window's, in the command line too.
QSettings windowSettings() {
    const QString name = QStringLiteral("chatterscope");
    return QCoreApplication::organizationName().isEmpty() ? QSettings(name, name) : QSettings();
}

} // namespace

std::filesystem::path chosenShopFile() {
    QString file = qEnvironmentVariable("CHATTERSCOPE_SHOP");
    if (file.isEmpty()) {
        file = windowSettings().value(shopFileKey).toString();
    }
    return file.isEmpty() ? dataFolder() / "chatterscope" / "shop.sqlite"
                          : std::filesystem::path(file.toStdString());
}

void rememberShopFile(const std::filesystem::path& file) {
    windowSettings().setValue(shopFileKey, QString::fromStdString(file.string()));
}

} // namespace chatter
