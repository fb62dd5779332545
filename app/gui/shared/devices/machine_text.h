// A machine's state, modes and limits in words.
#pragma once

#include "core/control/control_types.h"

#include <QString>

namespace chatter {

class MachineLink;

QString modeName(ControlMode mode);
/// Its speed, feed and overrides, or why they are not known.
QString machineLine(const MachineLink& link, bool inches);
/// One to a line.
QString limitLines(const ControlLimits& limits);

} // namespace chatter
