// Lets the command line draw plots with no display.
#pragma once

#include <functional>
#include <string>

namespace chatter {

/// The bytes that `draw` returns, called within a light-themed application.
std::string drawHeadless(const std::function<std::string()>& draw);

} // namespace chatter
