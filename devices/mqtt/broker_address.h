// The parts of "mqtt://[USER@]HOST[:PORT]/TOPIC", or of the same with "mqtts" for TLS.
#pragma once

#include <string>
#include <string_view>

namespace chatter {

struct BrokerAddress {
    std::string text; ///< as given
    std::string user; ///< empty for none
    std::string password;
    std::string host;
    int port = 1883; ///< as registered for MQTT
    std::string topic;

    bool tls = false;
    /// Files. With no authority, those of the system vouch for the broker.
    std::string authority;
    std::string certificate; ///< with its key, for a broker that asks for one
    std::string key;

    [[nodiscard]] std::string statusTopic() const { return topic + "/status"; }
};

/// The password and the files of TLS come from the environment, since a command line is there for all users
/// to see. Throws UsageError.
BrokerAddress parseBrokerAddress(std::string_view text);

} // namespace chatter
