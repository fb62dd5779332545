// Sorts a file's channels into groups of one rate and length, and chooses the group to read.
#pragma once

#include "core/formats/reader.h"

#include <span>

namespace chatter {

/// One channel as a file lists it.
struct ListedChannel {
    std::string section; ///< the file's own name for the channels that belong together; may be empty
    Channel channel;
    double rateHz = 0.0; ///< 0 if the file states none
    std::int64_t frames = 0;
};

struct ChosenGroup {
    ChannelGroup group;               ///< with its rate settled
    std::vector<std::size_t> members; ///< its channels' places in the list
    std::vector<ChannelGroup> all;    ///< for Reader::groups(): empty if there is only one
};

/// The place of the group that chooseGroup() would choose. Makes names that are alike differ.
std::size_t chooseAmong(const std::filesystem::path& path, std::span<ChannelGroup> groups,
                        const ReadOptions& options, std::vector<std::string>& warnings);

/// Channels without samples are left out. The group is that of `options.group`; else the first that is not
/// a mere side table, with a warning that names the others.
/// Throws UsageError for a group that is not there, RateNeeded, or Error if there are no samples.
ChosenGroup chooseGroup(const std::filesystem::path& path, std::span<const ListedChannel> channels,
                        const ReadOptions& options, std::vector<std::string>& warnings);

} // namespace chatter
