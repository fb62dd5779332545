// Cuts and their figures in the words that the strip and the best cuts share.
#pragma once

#include "core/stability/planning/cut_plan.h"
#include "widgets/look/units.h"

#include <QStringList>

class QTreeWidget;

namespace chatter {

/// As the setup's machine is programmed: for each revolution on a lathe, else for each minute.
struct ShownFeed {
    SizedUnit unit;
    std::optional<double> value; ///< in SI
};

ShownFeed shownFeed(const Setup& setup, double speedRpm, bool inches);

/// Speed, feed, depth and width, as far as the setup has them.
QStringList programCells(const Setup& setup, const OperatingPoint& point, bool inches);

/// "94 %", rounded down.
QString chanceText(double chance);
QString numberOrDash(const SizedUnit& unit, std::optional<double> value);
/// A plain table of numbers, a ranked cut in each row.
void styleCutTable(QTreeWidget& table);
void addCutRow(QTreeWidget& table, const QStringList& cells);

/// A sentence for each limit that the cut passes.
QStringList excessSentences(const Setup& setup, const OperatingPoint& point, const MachineLoad& load,
                            bool inches);

/// "Multiplier 1.172" and the like. A figure that the model has keeps its place even where this point lacks
/// it.
QStringList pointFigures(const PointResult& result, const ModelTraits& traits);

} // namespace chatter
