// What a tap test asks its user.
#pragma once

class QWidget;

namespace chatter {

class TapJobs;

/// Shown while an imported response's unit is a guess.
QWidget* createUnitQuestion(TapJobs& jobs);
/// Asks if the present test would be lost. False if the user would rather go on with it.
[[nodiscard]] bool mayDiscardTest(const TapJobs& jobs, QWidget* parent);
/// The same for the kept tests.
[[nodiscard]] bool mayDiscardKept(const TapJobs& jobs, QWidget* parent);

} // namespace chatter
