// Gives a source's channels the names, units and sensitivities that the user has set.
#pragma once

#include "devices/open_source.h"

namespace chatter {

/// Values and full scale are divided by the sensitivity; one that the source has applied itself is replaced.
/// Settings beyond the source's channels are ignored. Throws UsageError for a sensitivity of 0.
std::unique_ptr<Source> withChannelSettings(std::unique_ptr<Source> source,
                                            const std::vector<ChannelSetting>& settings);

} // namespace chatter
