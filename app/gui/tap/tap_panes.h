// The panes that show a tap test's desk and work on it.
#pragma once

class QWidget;

namespace chatter {

class TapDesk;

/// The hits, each with its verdict.
QWidget* createHitsPane(TapDesk& desk);
/// The kept tests, their average and their spread.
QWidget* createKeptPane(TapDesk& desk);
/// The table of the fitted modes.
QWidget* createModesPane(TapDesk& desk);
/// The plots, and the choice of view and quantity.
QWidget* createResponsePane(TapDesk& desk);
/// Shown while an imported response's unit is a guess.
QWidget* createUnitQuestion(TapDesk& desk);

} // namespace chatter
