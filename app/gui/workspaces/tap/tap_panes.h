// The lists of a tap test: its hits, its modes and the kept tests.
#pragma once

#include <functional>

class QAction;
class QWidget;

namespace chatter {

class HitPlots;
class TapFiles;
class TapJobs;

/// The hits, each with its verdict. `plots` show the chosen one, and `clicked` is told of a click on one.
QWidget* createHitsPane(TapJobs& jobs, TapFiles& files, HitPlots& plots, const QAction& inches,
                        const std::function<void()>& clicked);
/// The kept tests, their average and their spread.
QWidget* createKeptPane(TapJobs& jobs, TapFiles& files, const QAction& inches);
/// The table of the fitted modes.
QWidget* createModesPane(TapJobs& jobs, const QAction& inches);

} // namespace chatter
