// The device's end of a real transport, for a test to play a sensor or a control on.
#pragma once

#include <QTemporaryDir>

#include <chrono>
#include <string>
#include <string_view>

namespace chatter::test {

/// Owns a descriptor. Used from one thread at a time.
class FarEnd {
public:
    explicit FarEnd(int descriptor = -1) : descriptor_(descriptor) {}
    FarEnd(const FarEnd&) = delete;
    FarEnd& operator=(const FarEnd&) = delete;
    ~FarEnd() { hangUp(); }

    /// False if the other end has gone, or has taken nothing for a second.
    bool send(std::string_view bytes);
    /// What has come, as soon as there is any. Hangs up if the other end has.
    std::string receive(std::chrono::milliseconds wait);
    [[nodiscard]] bool connected() const { return descriptor_ >= 0; }
    void hangUp() { adopt(-1); }

protected:
    void adopt(int descriptor);

private:
    int descriptor_;
};

/// A pseudo-terminal behind a path that stays the same when it is plugged in again.
class PseudoTerminal : public FarEnd {
public:
    PseudoTerminal() { plugIn(); }

    [[nodiscard]] std::string path() const { return folder_.filePath(QStringLiteral("tty")).toStdString(); }
    void plugIn();
    void unplug();

private:
    class NearEnd : public FarEnd {
    public:
        using FarEnd::adopt;
    };

    QTemporaryDir folder_;
    NearEnd held_; ///< so that the far end outlives the product's closing of the port
};

/// Listens on a loopback port that the system chooses, and talks to one client at a time.
class LoopbackServer : public FarEnd {
public:
    /// Throws std::system_error if it cannot listen, as on a system without IPv6.
    explicit LoopbackServer(bool ipv6 = false);

    [[nodiscard]] int port() const { return port_; }
    /// Such as "127.0.0.1:40123".
    [[nodiscard]] std::string hostAndPort() const { return host_ + ":" + std::to_string(port_); }
    /// Takes the next client in place of the present one. False if none comes.
    bool accept(std::chrono::milliseconds wait);

private:
    int socket_;
    FarEnd listener_;
    std::string host_;
    int port_ = 0;
};

} // namespace chatter::test
