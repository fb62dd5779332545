#include "app/gui/shared/state/recording_folder.h"

#include <QSettings>
#include <QStandardPaths>

namespace chatter {
namespace {

constexpr QLatin1String folderKey("recording/folder");

} // namespace

QString recordingFolder() {
    const QString usual =
        QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation) + QLatin1String("/ChatterScope");
    return QSettings().value(folderKey, usual).toString();
}

void setRecordingFolder(const QString& folder) {
    QSettings().setValue(folderKey, folder);
}

} // namespace chatter
