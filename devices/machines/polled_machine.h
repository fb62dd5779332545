// The thread behind every real control: it connects, polls, sends overrides step by step and reconnects.
#pragma once

#include "devices/machines/control_link.h"

namespace chatter {

std::shared_ptr<Machine> pollMachine(ControlAdapter adapter);

} // namespace chatter
