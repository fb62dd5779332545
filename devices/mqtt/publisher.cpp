#include "devices/publisher.h"

#include "core/base/abandoned_threads.h"
#include "core/base/error.h"
#include "devices/mqtt/broker_address.h"
#include "devices/mqtt/outbox.h"

#include <fmt/core.h>
#include <mosquitto.h>

#include <map>

namespace chatter {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr int atLeastOnce = 1;
/// A broker sends the will after one and a half times this without a word from the client.
constexpr int keepAliveSeconds = 10;
/// The longest that an event waits for the sender to look.
constexpr int pollMs = 20;
/// All that the library holds for a slow broker; the rest waits in the outbox.
constexpr std::size_t mostInFlight = 20;
constexpr auto greetingPatience = 5s;
constexpr auto retryPause = 1s;
constexpr auto closingPatience = 1s;
/// A link that breaks again sooner than this is the same trouble, and gets no second warning.
constexpr auto soundLink = 60s;

constexpr const char* systemAuthorities = "/etc/ssl/certs";

constexpr std::string_view online = "online";
constexpr std::string_view offline = "offline";

/// The library's texts are sentences.
[[noreturn]] void fail(std::string_view cause) {
    throw Error(std::string(cause.substr(0, cause.find_last_not_of('.') + 1)));
}

void check(int code) {
    if (code != MOSQ_ERR_SUCCESS) {
        fail(mosquitto_strerror(code));
    }
}

/// The same for each connection, so that a new one displaces a dead one at the broker, whose will would
/// otherwise come late and mark a running machine offline. Every broker takes 23 letters and digits.
std::string clientName(const BrokerAddress& address) {
    return fmt::format("chatter{:016x}", std::hash<std::string>()(address.topic));
}

/// One connection to the broker. Throws Error with the bare cause.
class Link {
public:
    Link(const BrokerAddress& address, Outbox& outbox)
        : address_(address),
          outbox_(outbox),
          client_(mosquitto_new(clientName(address).c_str(), true, this), mosquitto_destroy) {
        check(client_ ? MOSQ_ERR_SUCCESS : MOSQ_ERR_ERRNO);
        mosquitto_connect_callback_set(client_.get(), [](mosquitto*, void* link, int answer) {
            static_cast<Link*>(link)->answer_ = answer;
        });
        mosquitto_publish_callback_set(
            client_.get(), [](mosquitto*, void* link, int id) { static_cast<Link*>(link)->confirmed(id); });
        if (!address.user.empty()) {
            check(mosquitto_username_pw_set(client_.get(), address.user.c_str(), address.password.c_str()));
        }
        check(mosquitto_will_set(client_.get(), address.statusTopic().c_str(),
                                 static_cast<int>(offline.size()), offline.data(), atLeastOnce, true));
        if (address.tls) {
            useTls();
        }
        // This one tries each of a name's addresses in turn, and is the one that goes with mosquitto_loop().
        checkLink(mosquitto_connect(client_.get(), address.host.c_str(), address.port, keepAliveSeconds));
        for (const auto deadline = Clock::now() + greetingPatience; !answer_; exchange()) {
            if (Clock::now() > deadline) {
                fail(tlsFailure_.empty() ? "no answer" : tlsFailure_);
            }
        }
    }

    /// Returns once the outbox is closed and the broker has everything.
    void serve() {
        send(address_.statusTopic(), online, std::nullopt);
        while (!outbox_.waitForClosing(0ms) || outbox_.after(lastSent_)) {
            sendEvents();
            exchange();
        }
        send(address_.statusTopic(), offline, std::nullopt);
        while (!inFlight_.empty()) {
            exchange();
        }
        mosquitto_disconnect(client_.get());
    }

private:
    /// The library verifies the broker's certificate and its name.
    void useTls() {
        const auto given = [](const std::string& file) { return file.empty() ? nullptr : file.c_str(); };
        if (address_.authority.empty()) {
            check(mosquitto_int_option(client_.get(), MOSQ_OPT_TLS_USE_OS_CERTS, 1));
        }
        if (!address_.authority.empty() || !address_.certificate.empty()) {
            // It takes no certificate without some authority, and must not ask the terminal for a key's
            // password.
            check(mosquitto_tls_set(client_.get(), given(address_.authority),
                                    address_.authority.empty() ? systemAuthorities : nullptr,
                                    given(address_.certificate), given(address_.key),
                                    [](char*, int, int, void*) { return 0; }));
        }
        mosquitto_log_callback_set(client_.get(), [](mosquitto*, void* link, int level, const char* text) {
            if (std::string& first = static_cast<Link*>(link)->tlsFailure_;
                level == MOSQ_LOG_ERR && first.empty()) {
                first = text;
            }
        });
    }

    /// The code alone does not say what is wrong with a certificate.
    void checkLink(int code) const {
        if (code != MOSQ_ERR_SUCCESS && !tlsFailure_.empty()) {
            fail(tlsFailure_);
        }
        check(code);
    }

    void exchange() {
        const int code = mosquitto_loop(client_.get(), pollMs, 1);
        if (answer_.value_or(0) != 0) {
            fail(mosquitto_connack_string(*answer_));
        }
        checkLink(code);
    }

    void sendEvents() {
        while (inFlight_.size() < mostInFlight) {
            const std::optional<Outbox::Event> event = outbox_.after(lastSent_);
            if (!event) {
                return;
            }
            send(address_.topic, event->text, event->number);
            lastSent_ = event->number;
        }
    }

    /// What is not an event is a status, and is retained.
    void send(const std::string& topic, std::string_view text, std::optional<std::uint64_t> event) {
        int id = 0;
        check(mosquitto_publish(client_.get(), &id, topic.c_str(), static_cast<int>(text.size()), text.data(),
                                atLeastOnce, !event));
        inFlight_[id] = event;
    }

    /// A broker confirms in the order of sending.
    void confirmed(int id) {
        if (const auto sent = inFlight_.extract(id); sent && sent.mapped()) {
            outbox_.confirm(*sent.mapped());
        }
    }

    const BrokerAddress& address_;
    Outbox& outbox_;
    std::optional<int> answer_; ///< to the greeting; 0 accepts it
    std::map<int, std::optional<std::uint64_t>> inFlight_;
    std::uint64_t lastSent_ = 0;
    std::string tlsFailure_;
    std::unique_ptr<mosquitto, decltype(&mosquitto_destroy)> client_;
};

void sendUntilClosed(const BrokerAddress& address, const std::shared_ptr<Outbox>& outbox) {
    bool warned = false;
    for (bool last = false; !last;) {
        last = outbox->waitForClosing(0ms);
        const auto start = Clock::now();
        try {
            Link(address, *outbox).serve();
            break;
        } catch (const Error& error) {
            if (!warned || Clock::now() - start > soundLink) {
                outbox->warn(fmt::format("no link to the broker ({}); monitoring goes on, and the newest "
                                         "events are sent when it answers",
                                         error.what()));
            }
            warned = true;
        }
        outbox->waitForClosing(retryPause);
    }
    outbox->senderEnded();
}

} // namespace

Publisher::Publisher(std::string_view address) : outbox_(std::make_shared<Outbox>(std::string(address))) {
    [[maybe_unused]] static const int ready = mosquitto_lib_init();
    sender_ = std::thread(sendUntilClosed, parseBrokerAddress(address), outbox_);
}

Publisher::~Publisher() {
    close();
}

void Publisher::publish(std::string event) {
    outbox_->add(std::move(event));
}

void Publisher::close() {
    if (!sender_.joinable()) {
        return;
    }
    if (outbox_->close(closingPatience)) {
        sender_.join();
    } else {
        // Neither looking up a host's name nor connecting can be interrupted. The thread owns all that it
        // uses, and ends when its link does.
        abandon(std::move(sender_));
    }
}

std::vector<std::string> Publisher::takeWarnings() {
    return outbox_->takeWarnings();
}

} // namespace chatter
