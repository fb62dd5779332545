// The controls that can be reached. Each function throws UsageError for a wrong address.
#pragma once

#include "devices/address.h"
#include "devices/machines/control_link.h"

namespace chatter {

ControlAdapter linuxCncAdapter(const Address& address);
ControlAdapter grblAdapter(const Address& transport);
ControlAdapter mtConnectAdapter(const Address& address);

/// The TCP address of "HOST" or "HOST:PORT", which is part of `whole`.
Address tcpAddress(const Address& whole, std::string_view hostAndPort, int defaultPort);

} // namespace chatter
