// A loop whose turns are independent, shared among the cores.
#pragma once

#include <functional>
#include <stop_token>

namespace chatter {

/// Calls `work` with each index below `count`, on this thread and others; `threads` 0 is all cores.
/// False if it was stopped. The first exception ends the loop and is thrown here.
bool parallelFor(std::size_t count, const std::function<void(std::size_t)>& work,
                 const std::stop_token& stop = {}, unsigned threads = 0);

} // namespace chatter
