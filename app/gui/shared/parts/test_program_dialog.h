// Asks for the size of a block, shows the G-code of the next test cuts in it, and saves that.
#pragma once

#include "core/base/observation.h"
#include "core/process/setup.h"

#include <functional>
#include <optional>
#include <vector>

class QWidget;

namespace chatter {

/// Opens the dialog and returns at once. `written` is given the program's passes, in their order, when a file
/// has been saved. The block's size is remembered.
void askForTestProgram(QWidget* parent, const Setup& setup, const std::vector<Observation>& cuts,
                       std::optional<int> toolNumber, bool inches,
                       std::function<void(std::vector<OperatingPoint> passes)> written);

} // namespace chatter
