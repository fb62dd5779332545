#include "tests/support/far_end.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <system_error>

namespace chatter::test {
namespace {

bool ready(int descriptor, short event, std::chrono::milliseconds wait) {
    pollfd watched{descriptor, event, 0};
    return poll(&watched, 1, static_cast<int>(wait.count())) > 0;
}

int checked(int result) {
    if (result < 0) {
        throw std::system_error(errno, std::generic_category());
    }
    return result;
}

template <typename Place>
Place bindTo(int socket, Place place) {
    socklen_t size = sizeof place;
    checked(bind(socket, reinterpret_cast<sockaddr*>(&place), size));
    checked(getsockname(socket, reinterpret_cast<sockaddr*>(&place), &size));
    return place;
}

} // namespace

void FarEnd::adopt(int descriptor) {
    if (connected()) {
        close(descriptor_);
    }
    descriptor_ = descriptor;
}

bool FarEnd::send(std::string_view bytes) {
    while (!bytes.empty() && connected() && ready(descriptor_, POLLOUT, std::chrono::seconds(1))) {
        ssize_t count = ::send(descriptor_, bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
        if (count < 0 && errno == ENOTSOCK) {
            count = write(descriptor_, bytes.data(), bytes.size());
        }
        if (count < 0) {
            return false;
        }
        bytes.remove_prefix(static_cast<std::size_t>(count));
    }
    return bytes.empty();
}

std::string FarEnd::receive(std::chrono::milliseconds wait) {
    if (!ready(descriptor_, POLLIN, wait)) {
        return {};
    }
    std::array<char, 4096> buffer{};
    const ssize_t count = read(descriptor_, buffer.data(), buffer.size());
    if (count <= 0) {
        hangUp();
        return {};
    }
    return {buffer.data(), static_cast<std::size_t>(count)};
}

void PseudoTerminal::plugIn() {
    unplug();
    const int master = checked(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK));
    adopt(master);
    checked(unlockpt(master));
    std::array<char, 64> name{};
    ptsname_r(master, name.data(), name.size());
    const int slave = checked(open(name.data(), O_RDWR | O_NOCTTY | O_CLOEXEC));
    held_.adopt(slave);
    termios mode{};
    checked(tcgetattr(slave, &mode));
    cfmakeraw(&mode);
    checked(tcsetattr(slave, TCSANOW, &mode));
    std::filesystem::create_symlink(name.data(), path());
}

void PseudoTerminal::unplug() {
    std::filesystem::remove(path());
    hangUp();
    held_.hangUp();
}

LoopbackServer::LoopbackServer(bool ipv6)
    : socket_(checked(socket(ipv6 ? AF_INET6 : AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0))),
      listener_(socket_),
      host_(ipv6 ? "[::1]" : "127.0.0.1") {
    if (ipv6) {
        sockaddr_in6 place{};
        place.sin6_family = AF_INET6;
        place.sin6_addr = in6addr_loopback;
        port_ = ntohs(bindTo(socket_, place).sin6_port);
    } else {
        sockaddr_in place{};
        place.sin_family = AF_INET;
        place.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
        port_ = ntohs(bindTo(socket_, place).sin_port);
    }
    checked(listen(socket_, 4));
}

bool LoopbackServer::accept(std::chrono::milliseconds wait) {
    if (!ready(socket_, POLLIN, wait)) {
        return false;
    }
    const int client = accept4(socket_, nullptr, nullptr, SOCK_CLOEXEC);
    const int on = 1;
    setsockopt(client, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    adopt(client);
    return connected();
}

} // namespace chatter::test
