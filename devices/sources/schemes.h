// The kinds of source. Each is made in a file of its own and listed in open_source.cpp.
#pragma once

#include "devices/address.h"
#include "devices/open_source.h"

namespace chatter {

struct SourceScheme {
    std::string_view name;
    std::string_view form; ///< its shortest address, with capitals for what the user fills in
    std::vector<std::string_view> parameters;
    std::unique_ptr<Source> (*open)(const Address& address, const SourceOptions& options) = nullptr;
};

SourceScheme fileScheme();
SourceScheme simScheme();
SourceScheme hammerScheme();
SourceScheme serialScheme();
SourceScheme tcpScheme();
SourceScheme bluetoothScheme();

} // namespace chatter
