// Where new recordings go, kept from one start to the next.
#pragma once

#include <QString>

namespace chatter {

/// It need not exist yet.
QString recordingFolder();
void setRecordingFolder(const QString& folder);

} // namespace chatter
