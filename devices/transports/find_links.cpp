#include "devices/transports/find_links.h"

#include "devices/address.h"

#include <algorithm>
#include <fstream>

namespace chatter {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> entriesOf(const fs::path& folder) {
    std::vector<fs::path> entries;
    std::error_code code;
    for (fs::directory_iterator entry(folder, code); !code && entry != fs::end(entry);
         entry.increment(code)) {
        entries.push_back(entry->path());
    }
    std::ranges::sort(entries);
    return entries;
}

bool isPort(const fs::path& terminal) {
    // The kernel lists UARTs that are not fitted, as type 0.
    std::string type;
    std::ifstream(terminal / "type") >> type;
    std::error_code code;
    return terminal.filename().string().starts_with("rfcomm") ||
           (fs::exists(terminal / "device", code) && type != "0");
}

} // namespace

FoundKind findSerialPorts(const fs::path& root) {
    FoundKind kind{.scheme = "serial", .label = "Serial ports"};
    const std::vector<fs::path> links = entriesOf(root / "dev/serial/by-id");
    std::error_code code;
    for (const fs::path& terminal : entriesOf(root / "sys/class/tty")) {
        const fs::path name = terminal.filename();
        fs::path port = root / "dev" / name;
        if (!isPort(terminal) || !fs::exists(port, code)) {
            continue;
        }
        std::string label = name.string();
        // A device that is plugged in again may get another number, but keeps this name.
        for (const fs::path& link : links) {
            if (fs::read_symlink(link, code).filename() == name) {
                port = link;
                label = link.filename().string() + " (" + name.string() + ")";
            }
        }
        kind.sources.push_back({.address = "serial:" + escapeTarget(port.string()), .label = label});
    }
    if (kind.sources.empty()) {
        kind.missing = "there is no serial port; plug the device in, with a cable that carries data";
    }
    return kind;
}

std::string bluetoothMissing(const fs::path& root) {
    const fs::path adapters = root / "sys/class/bluetooth";
    if (std::error_code code; !fs::exists(adapters, code)) {
        return "the kernel has no Bluetooth support loaded; plug in an adapter and install bluez";
    }
    return entriesOf(adapters).empty() ? "there is no Bluetooth adapter; plug one in" : "";
}

} // namespace chatter
