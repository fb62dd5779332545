// Finds the channels that a method works on.
#pragma once

#include "core/detect/detector.h"

namespace chatter {

/// Indices into the stream, in the order of the method's roles. With none `wanted`: the channels of the usual
/// names or, if the stream has just as many as are needed, all in their order. Throws UsageError.
std::vector<std::size_t> channelsFor(const DetectorMethod& method, const StreamInfo& stream,
                                     const std::vector<std::string>& wanted);

} // namespace chatter
