// The panes of a tap test with no hammer: its strikes, and what was heard in them.
#pragma once

#include <QString>

class QWidget;

namespace chatter {

class SetupDocument;
class TapFiles;
class TapJobs;

/// The strikes, each with its verdict.
[[nodiscard]] QWidget* createStrikesPane(TapJobs& jobs, TapFiles& files);
/// The spectrum, and the modes with a tick for each that is to be used.
[[nodiscard]] QWidget* createRingPane(TapJobs& jobs, const SetupDocument& document);
/// What to type and where, for a setup that has no stiffness to give to a ring.
[[nodiscard]] QString dimensionsRequest();

} // namespace chatter
