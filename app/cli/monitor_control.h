// The options and the events of monitor that concern a machine.
#pragma once

#include "app/cli/command.h"
#include "app/cli/json.h"
#include "core/control/control_types.h"
#include "core/monitor/source.h"

namespace chatter {

/// That of --machine; null for the source's own. Throws UsageError if the other options ask more of it
/// than it can do.
std::shared_ptr<Machine> chosenMachine(const Arguments& arguments);

/// "command" for what was sent, "error" for what failed, else "control".
std::string_view eventName(const ControlEvent& event);

/// kind, spindle_percent, feed_percent and message.
Json::Members controlMembers(const ControlEvent& event);

} // namespace chatter
