// What the status bar says of the run: rate, channels, those ignored, lost samples and time.
#pragma once

#include <QString>

class QLabel;
class QStatusBar;

namespace chatter {

class LiveRun;
struct StreamInfo;

/// Minutes and seconds, such as "2:07".
QString clockText(double seconds);

/// Such as "48 kHz · 2 channels".
QString streamText(const StreamInfo& stream);

/// Adds labels that follow the live run from now on. Returns the one that describes its source.
QLabel* showRunIn(QStatusBar& bar, LiveRun& liveRun);

} // namespace chatter
