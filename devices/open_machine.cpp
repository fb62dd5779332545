#include "devices/open_machine.h"

#include "core/base/error.h"
#include "core/wording/control.h"
#include "devices/machines/adapters.h"
#include "devices/machines/polled_machine.h"
#include "devices/transports/host_and_port.h"

#include <fmt/format.h>

namespace chatter {
namespace {

std::shared_ptr<Machine> open(std::string_view text) {
    const Address address(text);
    if (address.scheme() == "sim" && address.target().empty()) {
        return nullptr;
    }
    if (address.scheme() == "linuxcnc") {
        return pollMachine(linuxCncAdapter(address));
    }
    if (address.scheme() == "grbl") {
        return pollMachine(grblAdapter(Address(text.substr(text.find(':') + 1))));
    }
    if (address.scheme() == "mtconnect") {
        return pollMachine(mtConnectAdapter(address));
    }
    std::vector<std::string_view> forms;
    for (const MachineKind& kind : machineKinds()) {
        forms.push_back(kind.form);
    }
    address.refuse(fmt::format("this is no machine's address; write one of {}", fmt::join(forms, ", ")));
}

} // namespace

std::shared_ptr<Machine> openMachine(std::string_view address) {
    try {
        return open(address);
    } catch (const UsageError& error) {
        // The message quotes the address, whose parameters may hold a password.
        std::string message = error.what();
        const std::size_t mark = address.find_first_of("?&");
        if (mark != std::string_view::npos && message.starts_with(address)) {
            message.erase(mark, address.size() - mark);
        }
        throw UsageError(message);
    }
}

Message connectionHazard(std::string_view address) {
    try {
        const bool grblOverTcp = Address(address).scheme() == "grbl" &&
                                 Address(address.substr(address.find(':') + 1)).scheme() == "tcp";
        return grblOverTcp ? say::connectingMayStopJob() : Message();
    } catch (const UsageError&) {
        // It cannot be opened either.
        return {};
    }
}

std::vector<MachineKind> machineKinds() {
    return {{"Simulation", "sim:"},
            {"LinuxCNC", "linuxcnc:HOST"},
            {"Grbl on a serial port", "grbl:serial:PORT?baud=115200"},
            {"Grbl on the network", "grbl:tcp:HOST:23"},
            {"Grbl over Bluetooth", "grbl:bluetooth:ADDRESS"},
            {"MTConnect (read only)", "mtconnect:http://HOST:5000/DEVICE"}};
}

Address tcpAddress(const Address& whole, std::string_view hostAndPort, int defaultPort) {
    const HostAndPort place = splitHostAndPort(hostAndPort, defaultPort);
    if (place.host.empty() || place.host.find_first_of(" \r\n/?&=") != std::string::npos || place.port == 0) {
        whole.refuse(
            "give the control's host name or IP address, and after a colon any port from 1 to 65535");
    }
    return Address("tcp:" + place.text());
}

} // namespace chatter
