// Stretches, marks and comparisons in words, for the Review workspace and its report.
#pragma once

#include "core/analysis/traces.h"
#include "core/review/stretch.h"

#include <QStringList>

namespace chatter {

/// "1.20 to 3.45 s", with as many decimals as its length needs, or "1.20 s" for a moment.
QString spanText(TimeSpan span);

/// "Stable", "Chatter" or "Air", then the note, on one line.
QString markText(const Mark& mark);

/// A line on the other stretch, and one on its own with the change of level.
QStringList comparisonLines(const Comparison& comparison);

} // namespace chatter
