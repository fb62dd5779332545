// The bound on any number in a control's reply.
#pragma once

namespace chatter {

/// No speed, feed or percentage is near it, and it fits an int.
inline constexpr double largestReported = 1e7;

} // namespace chatter
