// Turns the channel names or numbers that a user gives into indices.
#pragma once

#include "core/signal/block.h"

namespace chatter {

/// Indices of the channels named, or numbered from 1; all channels if `wanted` is empty.
/// Throws UsageError, listing the channels there are, for one that does not exist.
std::vector<std::size_t> chooseChannels(const StreamInfo& stream, const std::vector<std::string>& wanted);

/// By its unit or its name: "dB(A)", "level_db". Such a channel is a level, and has no tones to judge.
bool isInDecibels(const Channel& channel);

/// For a message: each one's number and name.
std::string listChannels(const std::vector<Channel>& channels);

} // namespace chatter
