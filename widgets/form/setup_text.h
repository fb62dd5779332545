// A setup and its parts in the shop's words.
#pragma once

#include "core/process/materials.h"
#include "core/process/parameters.h"

#include <QString>

namespace chatter {

/// "x", or "x of the workpiece".
QString placeText(TapPlace place);
/// Of a key's choice, such as "climb" for "down".
QString choiceText(const SetupKey& key, std::size_t index);
/// "12 mm", "climb".
QString valueText(const SetupKey& key, double value, bool inches);
/// A whole sentence, for a user who sees lengths in inches or not.
QString problemText(const Setup& setup, const SetupProblem& problem, bool inches);
/// If one of the values is outside the key's range, a sentence that says so in the unit that is shown.
QString rangeProblem(const SetupKey& key, std::span<const double> values, bool inches);

/// "tapped modes", or "x tapped, y from the example".
QString basisText(const Setup& setup);
/// "12 mm 4-flute cutter in Titanium Ti-6Al-4V". Empty for any process but milling.
QString cutterName(const Setup& setup, std::span<const Material> materials, bool inches);
/// The values that decide a chart, on one line.
QString setupSummary(const Setup& setup, bool inches);

} // namespace chatter
