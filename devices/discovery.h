// The sources that can be opened now.
#pragma once

#include <chrono>
#include <stop_token>
#include <string>
#include <vector>

namespace chatter {

struct FoundSource {
    std::string address; ///< opens it, once a serial or Bluetooth device's `rate` is added
    std::string label;
    std::vector<std::string> channels; ///< if they are known before it is opened
    std::vector<double> ratesHz;       ///< those that it offers, if known
};

struct FoundKind {
    std::string scheme; ///< such as "ni"
    std::string label;
    std::vector<FoundSource> sources;
    std::string missing; ///< if there are none: the driver or hardware that is absent, and what to do
};

/// Takes time, so not for the window's thread. Bluetooth is scanned for `scan`, if that is not 0.
std::vector<FoundKind> findSources(std::chrono::seconds scan = {}, const std::stop_token& stop = {});

} // namespace chatter
