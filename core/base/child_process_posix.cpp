#include "core/base/child_process.h"

#include "core/base/error.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <system_error>

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace chatter {
namespace {

/// A child whose memory is spoilt may claim any length.
constexpr std::uint64_t longestParcel = 1U << 28U;

/// `move` is send() or recv().
template <typename Byte, typename Move>
bool moveAll(Move move, int channel, Byte* bytes, std::size_t count) {
    while (count > 0) {
        const ssize_t moved = move(channel, bytes, count, MSG_NOSIGNAL);
        if (moved == 0 || (moved < 0 && errno != EINTR)) {
            return false;
        }
        if (moved > 0) {
            bytes += moved;
            count -= static_cast<std::size_t>(moved);
        }
    }
    return true;
}

bool sendParcel(int channel, std::string_view parcel) {
    const std::uint64_t length = parcel.size();
    return moveAll(send, channel, reinterpret_cast<const char*>(&length), sizeof length) &&
           moveAll(send, channel, parcel.data(), parcel.size());
}

std::optional<std::string> receiveParcel(int channel) {
    std::uint64_t length = 0;
    if (!moveAll(recv, channel, reinterpret_cast<char*>(&length), sizeof length) || length > longestParcel) {
        return std::nullopt;
    }
    std::string parcel(length, '\0');
    return moveAll(recv, channel, parcel.data(), parcel.size()) ? std::optional(std::move(parcel))
                                                                : std::nullopt;
}

/// Leaves the child nothing of its parent's but the channel, whose new number it returns.
int cutLoose(int channel) {
    for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGALRM}) {
        std::signal(number, SIG_DFL);
    }
    // These reach a whole group of processes. The child ends with its channel.
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
        std::signal(number, SIG_IGN);
    }
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    const rlimit noDump{0, 0};
    setrlimit(RLIMIT_CORE, &noDump);

    // It would keep a serial port or a lock of the parent's.
    constexpr int kept = STDERR_FILENO + 1;
    dup2(channel, kept);
    closefrom(kept + 1);
    const int nowhere = open("/dev/null", O_RDWR);
    for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        dup2(nowhere, standard);
    }
    return kept;
}

[[noreturn]] void serveParent(int channel, const ChildProcess::Server& server,
                              std::chrono::seconds patience) {
    try {
        while (const std::optional<std::string> question = receiveParcel(channel)) {
            alarm(static_cast<unsigned>(patience.count()));
            const std::string answer = server(*question);
            alarm(0);
            sendParcel(channel, answer);
        }
    } catch (...) {
        _exit(1);
    }
    _exit(0);
}

} // namespace

ChildProcess::ChildProcess(const Server& server, std::chrono::seconds patience) {
    std::array ends{-1, -1};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0) {
        id_ = fork();
    }
    if (id_ == 0) {
        serveParent(cutLoose(ends[1]), server, patience);
    }
    const std::string cause = std::generic_category().message(errno);
    close(ends[1]);
    channel_ = ends[0];
    if (id_ < 0) {
        close(channel_);
        throw Error("no process can be started to read the file in: " + cause);
    }
}

ChildProcess::~ChildProcess() {
    // It waits for a question, or has ended.
    shutdown(channel_, SHUT_RDWR);
    close(channel_);
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
    }
}

std::optional<std::string> ChildProcess::ask(std::string_view question) const {
    return sendParcel(channel_, question) ? receiveParcel(channel_) : std::nullopt;
}

} // namespace chatter
