// Serial, TCP and RFCOMM. The only file that includes Asio, which is slow to compile.
#include "core/base/abandoned_threads.h"
#include "core/base/error.h"
#include "devices/transports/host_and_port.h"
#include "devices/transports/links.h"
#include "devices/transports/system_ports.h"

// Asio 1.74 uses std::exchange without including it.
#include <utility>
// Kept apart so that it is not sorted before that.
#include <boost/asio/generic/stream_protocol.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/serial_port.hpp>
#include <fmt/core.h>

#include <future>
#include <thread>

namespace chatter {
namespace {

namespace asio = boost::asio;
namespace errc = boost::system::errc;
using namespace std::chrono_literals;
using Code = boost::system::error_code;
using Protocol = asio::generic::stream_protocol;

constexpr auto writeWait = 1s;
constexpr auto tcpWait = 3s;
/// Bluetooth pages a device for 5.12 s.
constexpr auto rfcommWait = 6s;
/// A start bit, eight data bits and a stop bit.
constexpr double bitsPerByte = 10.0;
template <typename Device>
class AsioStream : public ByteStream {
public:
    explicit AsioStream(std::string name) : name_(std::move(name)) {}

    std::string read(std::chrono::milliseconds wait, const std::stop_token& stop) override {
        device_.async_read_some(asio::buffer(buffer_), note());
        if (const Code code = finish(wait, stop); code && code != asio::error::operation_aborted) {
            fail(code == asio::error::eof ? "the device has gone or closed the connection" : code.message());
        }
        return {buffer_.data(), count_};
    }

    void write(std::string_view bytes) override {
        const auto end = std::chrono::steady_clock::now() + writeWait;
        while (!bytes.empty()) {
            device_.async_write_some(asio::buffer(bytes.data(), bytes.size()), note());
            if (const Code code = finish(end - std::chrono::steady_clock::now(), {})) {
                fail(code == asio::error::operation_aborted ? "the device takes no data" : code.message());
            }
            bytes.remove_prefix(count_);
        }
    }

protected:
    [[noreturn]] void fail(std::string_view cause) const { throw Error(fmt::format("{}: {}", name_, cause)); }

    auto note() {
        return [this](const Code& code, std::size_t count = 0) {
            outcome_ = code;
            count_ = count;
        };
    }

    /// Runs the operation that was started with note(); `operation_aborted` if it did not end in time.
    Code finish(std::chrono::nanoseconds wait, const std::stop_token& stop) {
        outcome_.reset();
        io_.restart();
        {
            const std::stop_callback wake(stop, [this] { io_.stop(); });
            io_.run_for(wait);
        }
        if (!outcome_) {
            Code ignored;
            device_.cancel(ignored);
            io_.restart();
            io_.run();
        }
        return outcome_.value();
    }

    Device& device() { return device_; }

private:
    std::string name_;
    asio::io_context io_;
    Device device_{io_};
    std::array<char, 65536> buffer_{};
    std::optional<Code> outcome_;
    std::size_t count_ = 0;
};

class SerialStream : public AsioStream<asio::serial_port> {
public:
    SerialStream(const std::string& port, int baud) : AsioStream(port), baud_(baud) {
        using Port = asio::serial_port;
        // Before it is opened, which alone can reset the board.
        if (const std::optional<std::string> holder = holderOf(port)) {
            fail(fmt::format(
                "another program has this port open: {}. Two readers would each lose replies; close it first",
                *holder));
        }
        Code code;
        device().open(port, code);
        if (code == errc::device_or_resource_busy || (!code && !claimPort(device().native_handle()))) {
            fail("another program has this port open; close it, such as the Arduino serial monitor");
        }
        if (code == errc::permission_denied) {
            fail("you may not use this port; join the group dialout and log in again");
        }
        if (code == errc::no_such_file_or_directory) {
            fail("there is no such port; plug the device in, or list the ports with the command devices");
        }
        if (code) {
            fail(fmt::format("this cannot be opened as a serial port ({})", code.message()));
        }
        // A port keeps what its last user set. A driver without such a setting has nothing to undo.
        device().set_option(Port::flow_control(Port::flow_control::none), code);
        device().set_option(Port::stop_bits(Port::stop_bits::one), code);
        if (!setAnyBaud(device().native_handle(), baud)) {
            releasePort(device().native_handle());
            fail(fmt::format("the port does not take {} baud; try 115200", baud));
        }
    }

    ~SerialStream() override { releasePort(device().native_handle()); }

    [[nodiscard]] std::optional<double> bytesPerSecond() const override { return baud_ / bitsPerByte; }

private:
    int baud_;
};

class SocketStream : public AsioStream<Protocol::socket> {
public:
    using AsioStream::AsioStream;

    void connectTcp(const std::string& host, int port, const std::stop_token& stop) {
        Code code;
        const std::vector<asio::ip::tcp::endpoint> places = resolve(host, port, stop);
        for (const asio::ip::tcp::endpoint& place : places) {
            code = connect(place, std::chrono::milliseconds(tcpWait) / places.size(), stop);
            if (!code) {
                // A control's commands are a few bytes each, and must not wait for more.
                device().set_option(asio::ip::tcp::no_delay(true), code);
                return;
            }
        }
        fail(fmt::format("cannot connect ({}); check that the device is on, and its address and port",
                         code.message()));
    }

    void connectRfcomm(const BluetoothAddress& address, int channel, const std::stop_token& stop) {
        const auto raw = rfcommSocketAddress(address, channel);
        const Code code = connect({raw.data(), raw.size(), rfcommProtocol}, rfcommWait, stop);
        if (code == errc::address_family_not_supported || code == errc::protocol_not_supported) {
            fail("this system's kernel has no Bluetooth support; load the modules bluetooth and rfcomm");
        }
        if (code == errc::host_unreachable || code == errc::no_such_device) {
            fail("there is no Bluetooth adapter, or it is off; plug one in and switch Bluetooth on");
        }
        if (code) {
            fail(fmt::format("cannot connect ({}); check that the device is on, near and paired, and add "
                             "link=ble for a Bluetooth Low Energy device",
                             code.message()));
        }
    }

    void adopt(int socket) { device().assign(Protocol(bluetoothFamily, rfcommProtocol), socket); }

private:
    Code connect(const Protocol::endpoint& place, std::chrono::milliseconds wait,
                 const std::stop_token& stop) {
        Code code;
        device().close(code);
        device().async_connect(place, note());
        code = finish(wait, stop);
        return code == asio::error::operation_aborted ? asio::error::timed_out : code;
    }

    std::vector<asio::ip::tcp::endpoint> resolve(const std::string& host, int port,
                                                 const std::stop_token& stop) const {
        using Places = std::vector<asio::ip::tcp::endpoint>;
        Code notNumeric;
        if (const auto address = asio::ip::make_address(host, notNumeric); !notNumeric) {
            return {{address, static_cast<std::uint16_t>(port)}};
        }
        // A look-up cannot be cancelled, so a slow one is left behind.
        std::packaged_task<Places()> lookUp([host, port] {
            asio::io_context io;
            Code ignored;
            const auto found = asio::ip::tcp::resolver(io).resolve(host, std::to_string(port), ignored);
            return Places(found.begin(), found.end());
        });
        std::future<Places> answer = lookUp.get_future();
        abandon(std::thread(std::move(lookUp)));
        const auto end = std::chrono::steady_clock::now() + tcpWait;
        while (answer.wait_for(20ms) != std::future_status::ready) {
            if (stop.stop_requested() || std::chrono::steady_clock::now() > end) {
                fail("the name server does not answer; give the device's IP address");
            }
        }
        Places places = answer.get();
        if (places.empty()) {
            fail("no host has this name; check it, or give the device's IP address");
        }
        return places;
    }
};

} // namespace

std::unique_ptr<ByteStream> openSerial(const std::string& port, int baud) {
    return std::make_unique<SerialStream>(port, baud);
}

std::unique_ptr<ByteStream> openTcp(const std::string& host, int port, const std::stop_token& stop) {
    auto stream = std::make_unique<SocketStream>(HostAndPort{host, port}.text());
    stream->connectTcp(host, port, stop);
    return stream;
}

std::unique_ptr<ByteStream> openRfcomm(const std::string& name, const BluetoothAddress& address, int channel,
                                       const std::stop_token& stop) {
    auto stream = std::make_unique<SocketStream>(name);
    stream->connectRfcomm(address, channel, stop);
    return stream;
}

std::unique_ptr<ByteStream> adoptRfcomm(const std::string& name, int socket) {
    auto stream = std::make_unique<SocketStream>(name);
    stream->adopt(socket);
    return stream;
}

} // namespace chatter
