#include "devices/mqtt/broker_address.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "devices/transports/host_and_port.h"

#include <fmt/core.h>
#include <mosquitto.h>

#include <cstdlib>
#include <fstream>

namespace chatter {
namespace {

constexpr std::string_view scheme = "mqtt://";
constexpr std::string_view tlsScheme = "mqtts://";
constexpr int tlsPort = 8883;
constexpr const char* passwordVariable = "CHATTERSCOPE_MQTT_PASSWORD";

[[noreturn]] void refuse(std::string_view text, std::string_view cause) {
    throw UsageError(fmt::format("{}: {}", text, cause));
}

std::string fileNamedBy(const char* variable) {
    const char* const file = std::getenv(variable);
    if (file == nullptr || *file == '\0') {
        return {};
    }
    if (!std::ifstream(file)) {
        refuse(variable, fmt::format("the file {} cannot be read", file));
    }
    return file;
}

void readTls(BrokerAddress& address) {
    address.port = tlsPort;
    address.authority = fileNamedBy("CHATTERSCOPE_MQTT_CA");
    address.certificate = fileNamedBy("CHATTERSCOPE_MQTT_CERT");
    address.key = fileNamedBy("CHATTERSCOPE_MQTT_KEY");
    if (address.certificate.empty() != address.key.empty()) {
        refuse(address.text.substr(0, tlsScheme.size()),
               "give CHATTERSCOPE_MQTT_CERT and CHATTERSCOPE_MQTT_KEY together");
    }
}

void readHostAndPort(std::string_view place, BrokerAddress& address) {
    const auto [host, port] = splitHostAndPort(place, address.port);
    if (port == 0) {
        refuse(address.text, "the port must be a whole number from 1 to 65535");
    }
    address.host = host;
    address.port = port;
    if (address.host.empty()) {
        refuse(address.text, "name the broker's computer, as in mqtt://HOST/shop/mill-1");
    }
}

} // namespace

BrokerAddress parseBrokerAddress(std::string_view text) {
    const bool tls = lowerCase(text).starts_with(tlsScheme);
    if (!tls && !lowerCase(text).starts_with(scheme)) {
        refuse(text, "this is not the address of a broker; write mqtt://HOST/TOPIC or "
                     "mqtt://HOST:PORT/TOPIC, or mqtts for TLS");
    }
    BrokerAddress address{.text = std::string(text), .tls = tls};
    if (tls) {
        readTls(address);
    }
    const std::string_view rest = text.substr(tls ? tlsScheme.size() : scheme.size());
    const std::size_t slash = rest.find('/');
    std::string_view place = rest.substr(0, slash);
    if (const std::size_t at = place.rfind('@'); at != std::string_view::npos) {
        address.user = place.substr(0, at);
        place.remove_prefix(at + 1);
        if (address.user.find(':') != std::string::npos) {
            refuse(place, fmt::format("give the broker's password in the environment variable {}, "
                                      "and not in the address",
                                      passwordVariable));
        }
        if (const char* password = std::getenv(passwordVariable)) {
            address.password = password;
        }
    }
    readHostAndPort(place, address);

    address.topic = slash == std::string_view::npos ? "" : rest.substr(slash + 1);
    while (address.topic.ends_with('/')) {
        address.topic.pop_back();
    }
    if (address.topic.empty()) {
        refuse(text, "add a topic that names this machine, as in mqtt://HOST/shop/mill-1");
    }
    const std::string longest = address.statusTopic();
    if (longest.starts_with('$') || mosquitto_pub_topic_check(longest.c_str()) != MOSQ_ERR_SUCCESS ||
        mosquitto_validate_utf8(longest.c_str(), static_cast<int>(longest.size())) != MOSQ_ERR_SUCCESS) {
        refuse(text, "a topic is UTF-8 text with no + or # in it, and no $ at its start");
    }
    return address;
}

} // namespace chatter
