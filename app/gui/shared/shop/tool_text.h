// The shop's machines, tools and cuts in the window's words and units.
#pragma once

#include "core/detect/advice.h"
#include "core/shop/chosen_tool.h"

#include <QString>

class QLabel;

namespace chatter {

/// One line of plain text in the colour of a caption.
QLabel* captionLabel(const QString& text);

/// As a catalogue has it: "1/2 in", "12 mm".
QString sizeText(double size, bool inches);
/// "1/2 in 3-flute end mill", as far as the entry tells.
QString usualName(const ToolEntry& entry, bool inches);
QString holderText(ToolHolder holder);
/// Its dimensions and holder, and what is assumed of it, on one line.
QString toolSummary(const ChosenTool& chosen, bool inches);

/// "S7350 F66.1"
QString programWords(const ProgramValues& values, bool inches);
/// The same with the unit of the feed, the cutting speed and the chip load.
QString programText(const ProgramValues& values, bool inches);
/// What to change besides the speed, with numbers. Empty if the speed is enough.
QString nextStepText(const Advice& advice, std::optional<double> depth, bool inches);

/// Why the machine or the flutes cannot make this cut. Empty if they can.
QString speedProblem(const Setup& setup, double speedRpm);
QString depthProblem(const Setup& setup, double depth);

/// "stable", "chatter at 2140 Hz"
QString outcomeText(const Observation& cut);

} // namespace chatter
