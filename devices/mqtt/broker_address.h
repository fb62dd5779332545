// The parts of "mqtt://[USER@]HOST[:PORT]/TOPIC".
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

    [[nodiscard]] std::string statusTopic() const { return topic + "/status"; }
};

/// The password comes from the environment, since a command line is there for all users to see.
/// Throws UsageError.
BrokerAddress parseBrokerAddress(std::string_view text);

} // namespace chatter
