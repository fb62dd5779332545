// As Linux has them. Apart from Asio, since <asm/termbits.h> clashes with <termios.h>.
#include "core/base/encoding.h"
#include "devices/address.h"
#include "devices/transports/system_ports.h"

#include <asm/termbits.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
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

std::optional<dev_t> deviceAt(const fs::path& path) {
    struct stat found{};
    return stat(path.c_str(), &found) == 0 && S_ISCHR(found.st_mode) ? std::optional(found.st_rdev)
                                                                     : std::nullopt;
}

/// Whether this descriptor is the far end of that pseudo-terminal.
bool isFarEnd(const fs::path& description, dev_t port) {
    constexpr unsigned pseudoTerminals = 136;
    std::ifstream lines(description);
    for (std::string word; major(port) == pseudoTerminals && lines >> word;) {
        if (unsigned index = 0; word == "tty-index:" && lines >> index) {
            return index == minor(port);
        }
    }
    return false;
}

/// One that plays the device, as socat or an emulator does, keeps the port open once without reading it.
bool holds(const fs::path& process, dev_t port) {
    int opened = 0;
    bool playsDevice = false;
    for (const fs::path& descriptor : entriesOf(process / "fd")) {
        // By name first, as a look at a file on a dead network drive would hang.
        if (std::error_code code; !fs::read_symlink(descriptor, code).string().starts_with("/dev/")) {
            continue;
        }
        if (deviceAt(descriptor) == port) {
            ++opened;
        } else {
            playsDevice = playsDevice || isFarEnd(process / "fdinfo" / descriptor.filename(), port);
        }
    }
    return opened > (playsDevice ? 1 : 0);
}

} // namespace

std::optional<std::string> holderOf(const fs::path& port) {
    const std::optional<dev_t> device = deviceAt(port);
    for (const fs::path& process : device ? entriesOf("/proc") : std::vector<fs::path>()) {
        const std::string number = process.filename().string();
        if (number.find_first_not_of("0123456789") == std::string::npos &&
            number != std::to_string(getpid()) && holds(process, *device)) {
            std::string name;
            std::getline(std::ifstream(process / "comm"), name);
            return toUtf8(name) + " (process " + number + ")";
        }
    }
    return std::nullopt;
}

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

bool setAnyBaud(int port, int baud) {
    termios2 line{};
    if (ioctl(port, TCGETS2, &line) != 0) {
        return false;
    }
    line.c_cflag = (line.c_cflag & ~static_cast<tcflag_t>(CBAUD | CIBAUD)) | BOTHER;
    line.c_ispeed = line.c_ospeed = static_cast<speed_t>(baud);
    // With 0, a read that finds nothing looks like the end of the stream.
    line.c_cc[VMIN] = 1;
    line.c_cc[VTIME] = 0;
    return ioctl(port, TCSETS2, &line) == 0;
}

bool claimPort(int port) {
    // TIOCEXCL does not bind root, and the lock binds only those who ask for it.
    return flock(port, LOCK_EX | LOCK_NB) == 0 && ioctl(port, TIOCEXCL) == 0;
}

void releasePort(int port) {
    ioctl(port, TIOCNXCL);
}

std::string bluetoothMissing(const fs::path& root) {
    const fs::path adapters = root / "sys/class/bluetooth";
    if (std::error_code code; !fs::exists(adapters, code)) {
        return "the kernel has no Bluetooth support loaded; plug in an adapter and install bluez";
    }
    return entriesOf(adapters).empty() ? "there is no Bluetooth adapter; plug one in" : "";
}

// AF_BLUETOOTH and BTPROTO_RFCOMM, whose headers come only with BlueZ.
const std::uint16_t bluetoothFamily = 31;
const int rfcommProtocol = 3;

std::vector<std::uint8_t> rfcommSocketAddress(const BluetoothAddress& address, int channel) {
    std::vector<std::uint8_t> raw(10); // a sockaddr_rc
    std::memcpy(raw.data(), &bluetoothFamily, sizeof bluetoothFamily);
    std::ranges::reverse_copy(address, raw.begin() + 2);
    raw[8] = static_cast<std::uint8_t>(channel);
    return raw;
}

} // namespace chatter
