// ni: analogue inputs of National Instruments devices. ni_address.h describes the address.
#pragma once

#include "devices/discovery.h"
#include "devices/sources/schemes.h"

namespace chatter {

SourceScheme niScheme();

/// A source for each device that has analogue inputs, with all of them.
FoundKind findNiDevices();

} // namespace chatter
