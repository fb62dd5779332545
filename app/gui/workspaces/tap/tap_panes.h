// The lists of a tap test: its hits, its modes and the kept tests.
#pragma once

class QWidget;

namespace chatter {

class TapJobs;

/// The hits, each with its verdict.
QWidget* createHitsPane(TapJobs& jobs);
/// The kept tests, their average and their spread.
QWidget* createKeptPane(TapJobs& jobs);
/// The table of the fitted modes.
QWidget* createModesPane(TapJobs& jobs);

} // namespace chatter
