// Sends events to an MQTT broker, from a thread of its own.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

namespace chatter {

class Outbox;

/// Events go to TOPIC. TOPIC/status is retained, and holds "online" or "offline"; the broker sets the latter
/// itself if the program dies. Callable from any thread.
class Publisher {
public:
    /// Takes "mqtt[s]://[USER@]HOST[:PORT]/TOPIC", or throws UsageError. Returns at once, and connects and
    /// reconnects by itself.
    explicit Publisher(std::string_view address);
    Publisher(const Publisher&) = delete;
    Publisher& operator=(const Publisher&) = delete;
    ~Publisher();

    /// Never blocks. While the broker is away, the newest events are kept for it.
    void publish(std::string event);

    /// Sends what is left and "offline", taking a second at most. The destructor does so too, but only after
    /// this call can takeWarnings() tell of events that never arrived.
    void close();

    /// Warnings that have arisen since the last call.
    std::vector<std::string> takeWarnings();

private:
    std::shared_ptr<Outbox> outbox_;
    std::thread sender_;
};

} // namespace chatter
