// What a tap test asks its user.
#pragma once

class QWidget;

namespace chatter {

class TapDesk;

/// Shown while an imported response's unit is a guess.
QWidget* createUnitQuestion(TapDesk& desk);
/// Asks if the present test would be lost. False if the user would rather go on with it.
[[nodiscard]] bool mayDiscardTest(const TapDesk& desk, QWidget* parent);
/// The same for the kept tests.
[[nodiscard]] bool mayDiscardKept(const TapDesk& desk, QWidget* parent);

} // namespace chatter
