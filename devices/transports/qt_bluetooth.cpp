// The scan and BLE UART. Qt Bluetooth needs an event loop, so each runs on a thread of its own.
#include "devices/transports/qt_bluetooth.h"

#include "core/base/error.h"
#include "devices/transports/links.h"
#include "devices/transports/system_ports.h"

#include <QBluetoothDeviceDiscoveryAgent>
#include <QBluetoothLocalDevice>
#include <QEventLoop>
#include <QLowEnergyController>
#include <QThread>
#include <QTimer>

#include <condition_variable>
#include <mutex>
#include <utility>

namespace chatter {
namespace {

using namespace std::chrono_literals;
using DiscoveryAgent = QBluetoothDeviceDiscoveryAgent;

/// How often an event loop looks for what another thread wants of it.
constexpr auto lookPeriod = 10ms;
/// To hear the device advertise, connect, and read its services.
constexpr auto connectWait = 15s;
/// What fits the smallest packet that every device takes.
constexpr qsizetype packetBytes = 20;
/// Minutes of BLE. What a reader leaves beyond it is lost, which the decoders see as damage.
constexpr std::size_t mostUnread = 1 << 22;

/// Nordic's, and that of HM-10 modules.
bool isUart(const QBluetoothUuid& service) {
    return service == QBluetoothUuid(QStringLiteral("6E400001-B5A3-F393-E0A9-E50E24DCCA9E")) ||
           service == QBluetoothUuid(quint16{0xFFE0});
}

/// These need only BlueZ, whose adapters a sandbox shows though it hides the kernel's.
std::string bluezMissing() {
    // Qt looks for BlueZ's version in ways that need privileges. Failing, it takes one from before 2016.
    constexpr const char* version = "BLUETOOTH_FORCE_DBUS_LE_VERSION";
    if (!qEnvironmentVariableIsSet(version)) {
        qputenv(version, "5.48");
    }
    std::string missing = bluetoothMissing();
    if (!missing.empty()) {
        // A bus that the main thread is the first to use delivers nothing until that thread's event loop
        // runs.
        const std::unique_ptr<QThread> thread(QThread::create([&missing] {
            if (!QBluetoothLocalDevice::allDevices().isEmpty()) {
                missing.clear();
            }
        }));
        thread->start();
        thread->wait();
    }
    return missing;
}

/// Runs `loop`, calling `look` now and then.
template <typename Look>
void runLooking(QEventLoop& loop, Look look) {
    QTimer timer;
    QObject::connect(&timer, &QTimer::timeout, &loop, look);
    timer.start(lookPeriod);
    loop.exec();
}

std::string scanFailure(const DiscoveryAgent& agent) {
    return "cannot scan (" + agent.errorString().toStdString() +
           "); switch Bluetooth on, and check that the service bluetooth runs";
}

/// What the two threads of a BLE stream share.
struct Mailbox {
    std::mutex mutex;
    std::condition_variable_any changed;
    std::string received;
    std::string toSend;
    std::string failure;
    bool ready = false;
    bool closing = false;

    template <typename Change>
    void change(Change action) {
        const std::scoped_lock lock(mutex);
        action();
        changed.notify_all();
    }
};

/// Lives on the stream's own thread.
class BleLink : public QObject {
public:
    BleLink(const std::string& address, Mailbox& box) : box_(box), address_(QString::fromStdString(address)) {
        // BlueZ connects only to a device that it has heard lately.
        connect(&agent_, &DiscoveryAgent::deviceDiscovered, this, &BleLink::onDevice);
        connect(&agent_, &DiscoveryAgent::errorOccurred, this, [this] { fail(scanFailure(agent_)); });
        agent_.start(DiscoveryAgent::LowEnergyMethod);
    }

    void run() {
        QEventLoop loop;
        runLooking(loop, [&] {
            QByteArray bytes;
            box_.change([&] {
                bytes = QByteArray::fromStdString(std::exchange(box_.toSend, {}));
                if (box_.closing) {
                    loop.quit();
                }
            });
            send(bytes);
        });
        if (controller_) {
            controller_->disconnect(this);
            controller_->disconnectFromDevice();
        }
    }

private:
    void fail(const std::string& cause) {
        box_.change([&] { box_.failure = box_.failure.empty() ? cause : box_.failure; });
    }

    void onDevice(const QBluetoothDeviceInfo& device) {
        if (controller_ || device.address() != address_) {
            return;
        }
        agent_.stop();
        controller_.reset(QLowEnergyController::createCentral(device));
        QLowEnergyController* const controller = controller_.get();
        connect(controller, &QLowEnergyController::connected, controller,
                &QLowEnergyController::discoverServices);
        connect(controller, &QLowEnergyController::discoveryFinished, this, &BleLink::onServices);
        connect(controller, &QLowEnergyController::disconnected, this,
                [this] { fail("the device has gone"); });
        connect(controller, &QLowEnergyController::errorOccurred, this,
                [this] { fail(controller_->errorString().toStdString()); });
        controller->connectToDevice();
    }

    void onServices() {
        for (const QBluetoothUuid& uuid : controller_->services()) {
            if (!service_ && isUart(uuid)) {
                service_.reset(controller_->createServiceObject(uuid));
            }
        }
        if (!service_) {
            fail("the device has no UART service; it needs Nordic's or that of an HM-10");
            return;
        }
        QLowEnergyService* const service = service_.get();
        connect(service, &QLowEnergyService::stateChanged, this,
                [this](QLowEnergyService::ServiceState state) {
                    if (state == QLowEnergyService::RemoteServiceDiscovered) {
                        subscribe();
                    }
                });
        connect(service, &QLowEnergyService::errorOccurred, this,
                [this] { fail("the device's UART service refuses; pair the device first"); });
        connect(service, &QLowEnergyService::descriptorWritten, this,
                [this] { box_.change([this] { box_.ready = true; }); });
        connect(service, &QLowEnergyService::characteristicChanged, this,
                [this](const QLowEnergyCharacteristic&, const QByteArray& bytes) {
                    box_.change([&] {
                        box_.received += box_.received.size() < mostUnread ? bytes.toStdString() : "";
                    });
                });
        service->discoverDetails(QLowEnergyService::SkipValueDiscovery);
    }

    /// By their properties, since makers disagree on which is RX and which TX.
    void subscribe() {
        QLowEnergyDescriptor notifications;
        for (const QLowEnergyCharacteristic& each : service_->characteristics()) {
            if (!notifications.isValid() && each.properties().testFlag(QLowEnergyCharacteristic::Notify)) {
                notifications = each.clientCharacteristicConfiguration();
            }
            if (!input_.isValid() &&
                (each.properties().testFlag(QLowEnergyCharacteristic::Write) ||
                 each.properties().testFlag(QLowEnergyCharacteristic::WriteNoResponse))) {
                input_ = each;
            }
        }
        if (notifications.isValid()) {
            service_->writeDescriptor(notifications, QLowEnergyCharacteristic::CCCDEnableNotification);
        } else {
            fail("the device's UART service has no characteristic that notifies");
        }
    }

    void send(const QByteArray& bytes) {
        if (!bytes.isEmpty() && !input_.isValid()) {
            fail("the device takes no data");
            return;
        }
        for (qsizetype start = 0; start < bytes.size(); start += packetBytes) {
            service_->writeCharacteristic(input_, bytes.mid(start, packetBytes),
                                          input_.properties().testFlag(QLowEnergyCharacteristic::Write)
                                              ? QLowEnergyService::WriteWithResponse
                                              : QLowEnergyService::WriteWithoutResponse);
        }
    }

    Mailbox& box_;
    QBluetoothAddress address_;
    DiscoveryAgent agent_;
    std::unique_ptr<QLowEnergyController> controller_;
    std::unique_ptr<QLowEnergyService> service_;
    QLowEnergyCharacteristic input_;
};

class BleStream : public ByteStream {
public:
    explicit BleStream(std::string address)
        : address_(std::move(address)), thread_(QThread::create([this] { BleLink(address_, box_).run(); })) {
        thread_->start();
    }

    ~BleStream() override {
        box_.change([this] { box_.closing = true; });
        thread_->wait();
    }

    void awaitLink(const std::stop_token& stop) {
        std::unique_lock lock(box_.mutex);
        if (!box_.changed.wait_for(lock, stop, connectWait,
                                   [this] { return box_.ready || !box_.failure.empty(); })) {
            box_.failure =
                "the device does not answer; check that it is on, near and not connected elsewhere";
        }
        passFailure();
    }

    std::string read(std::chrono::milliseconds wait, const std::stop_token& stop) override {
        std::unique_lock lock(box_.mutex);
        box_.changed.wait_for(lock, stop, wait,
                              [this] { return !box_.received.empty() || !box_.failure.empty(); });
        if (box_.received.empty()) {
            passFailure();
        }
        return std::exchange(box_.received, {});
    }

    void write(std::string_view bytes) override {
        const std::scoped_lock lock(box_.mutex);
        passFailure();
        box_.toSend += bytes;
    }

private:
    void passFailure() const {
        if (!box_.failure.empty()) {
            throw Error(address_ + ": " + box_.failure);
        }
    }

    std::string address_;
    Mailbox box_;
    std::unique_ptr<QThread> thread_;
};

void scanInto(FoundKind& kind, std::chrono::seconds scan, const std::stop_token& stop) {
    const auto end = std::chrono::steady_clock::now() + scan;
    QEventLoop loop;
    DiscoveryAgent agent;
    agent.start();
    runLooking(loop, [&] {
        if (stop.stop_requested() || agent.error() != DiscoveryAgent::NoError ||
            std::chrono::steady_clock::now() > end) {
            loop.quit();
        }
    });
    for (const QBluetoothDeviceInfo& device : agent.discoveredDevices()) {
        const std::string address = device.address().toString().toStdString();
        const bool onlyBle = device.coreConfigurations() == QBluetoothDeviceInfo::LowEnergyCoreConfiguration;
        kind.sources.push_back({.address = "bluetooth:" + address + (onlyBle ? "?link=ble" : ""),
                                .label = device.name().isEmpty() ? address : device.name().toStdString()});
    }
    if (kind.sources.empty()) {
        kind.missing = agent.error() == DiscoveryAgent::NoError
                           ? "no device answered; switch it on and make it visible"
                           : scanFailure(agent);
    }
    agent.stop();
}

} // namespace

std::unique_ptr<ByteStream> openBleUart(const std::string& address, const std::stop_token& stop) {
    if (const std::string missing = bluezMissing(); !missing.empty()) {
        throw Error(address + ": " + missing);
    }
    auto stream = std::make_unique<BleStream>(address);
    stream->awaitLink(stop);
    return stream;
}

FoundKind findBluetoothDevices(std::chrono::seconds scan, const std::stop_token& stop) {
    FoundKind kind{.scheme = "bluetooth",
                   .label = "Bluetooth devices",
                   .missing = scan == 0s ? bluetoothMissing() : bluezMissing()};
    if (kind.missing.empty() && scan == 0s) {
        kind.missing = "they are listed only after a scan";
    }
    if (kind.missing.empty()) {
        const std::unique_ptr<QThread> thread(QThread::create([&] { scanInto(kind, scan, stop); }));
        thread->start();
        thread->wait();
    }
    return kind;
}

} // namespace chatter
