// The lists of a tap test: its hits, its modes and the kept tests.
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

} // namespace chatter
