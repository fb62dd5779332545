// What a tap test asks its user.
#pragma once

class QWidget;

namespace chatter {

class TapJobs;

/// Shown while an imported response's unit is a guess.
QWidget* createUnitQuestion(TapJobs& jobs);
/// Before the measurement changes: asks what is to become of modes that were placed by hand. False if the
/// user would rather not change it.
[[nodiscard]] bool mayRefit(TapJobs& jobs, QWidget* parent);
/// The same, before the modes are found anew.
[[nodiscard]] bool mayFindAnew(const TapJobs& jobs, QWidget* parent);

} // namespace chatter
