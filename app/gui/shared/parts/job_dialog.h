// Asks what the recordings and cuts are filed under.
#pragma once

class QWidget;

namespace chatter {

class LiveRun;

/// Job, part and operator. The tool stays as it is. Returns when the dialog has closed.
void askForJob(LiveRun& liveRun, QWidget* parent);

} // namespace chatter
