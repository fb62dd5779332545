#include "core/formats/groups.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/sample_rate.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace chatter {
namespace {

/// A group with under a hundredth of the longest one's samples holds settings or slow side values.
constexpr std::int64_t sideTableRatio = 100;
constexpr std::size_t groupsListed = 8;

struct Sorted {
    std::vector<ChannelGroup> groups;
    std::vector<std::vector<std::size_t>> members;
};

Sorted sortIntoGroups(std::span<const ListedChannel> channels) {
    Sorted sorted;
    std::map<std::tuple<std::string_view, double, std::int64_t>, std::size_t> places;
    std::map<std::string, int> uses;
    for (std::size_t index = 0; index < channels.size(); ++index) {
        const ListedChannel& listed = channels[index];
        if (listed.frames <= 0) {
            continue;
        }
        const double rateHz = listed.rateHz > 0.0 ? listed.rateHz : 0.0; // NaN would upset the map
        const auto [place, isNew] =
            places.try_emplace({listed.section, rateHz, listed.frames}, sorted.groups.size());
        if (isNew) {
            sorted.groups.push_back({listed.section, {.rateHz = rateHz}, listed.frames});
            sorted.members.emplace_back();
            ++uses[listed.section];
        }
        std::vector<Channel>& inGroup = sorted.groups[place->second].stream.channels;
        inGroup.push_back(listed.channel);
        if (inGroup.back().name.empty()) {
            inGroup.back().name = fmt::format("Channel {}", inGroup.size());
        }
        sorted.members[place->second].push_back(index);
    }
    for (ChannelGroup& group : sorted.groups) {
        if (group.name.empty() || uses[group.name] > 1) {
            group.name += (group.name.empty() ? "" : "/") + group.stream.channels.front().name;
        }
    }
    return sorted;
}

std::string described(std::span<const ChannelGroup> groups, std::size_t index) {
    const ChannelGroup& group = groups[index];
    return fmt::format("{} \"{}\" ({} × {} samples{})", index + 1, group.name, group.stream.channels.size(),
                       group.frames,
                       group.stream.rateHz > 0.0 ? fmt::format(" at {:g} Hz", group.stream.rateHz) : "");
}

std::string listed(std::span<const ChannelGroup> groups, std::optional<std::size_t> except) {
    std::string list;
    for (std::size_t index = 0; index < std::min(groups.size(), groupsListed); ++index) {
        if (index != except) {
            list += (list.empty() ? "" : ", ") + described(groups, index);
        }
    }
    return groups.size() > groupsListed ? fmt::format("{} and so on to {}", list, groups.size()) : list;
}

std::size_t firstSensible(std::span<const ChannelGroup> groups) {
    const std::int64_t longest = std::ranges::max_element(groups, {}, &ChannelGroup::frames)->frames;
    const auto merit = [&](const ChannelGroup& group) {
        return std::pair(group.frames > 1 && group.frames >= longest / sideTableRatio,
                         isUsableRate(group.stream.rateHz));
    };
    return static_cast<std::size_t>(std::ranges::max_element(groups, {}, merit) - groups.begin());
}

std::optional<std::size_t> named(std::span<const ChannelGroup> groups, std::string_view wanted) {
    // An exact name comes first, as a group may be called "2".
    if (const auto exact = std::ranges::find(groups, wanted, &ChannelGroup::name); exact != groups.end()) {
        return static_cast<std::size_t>(exact - groups.begin());
    }
    const std::string loose = lowerCase(trimmed(wanted));
    for (std::size_t index = 0; index < groups.size(); ++index) {
        if (loose == std::to_string(index + 1) || loose == lowerCase(groups[index].name)) {
            return index;
        }
    }
    return std::nullopt;
}

} // namespace

std::size_t chooseAmong(const std::filesystem::path& path, std::span<ChannelGroup> groups,
                        const ReadOptions& options, std::vector<std::string>& warnings) {
    std::map<std::string, int> namesakes;
    for (ChannelGroup& group : groups) {
        if (const int count = ++namesakes[group.name]; count > 1) {
            group.name += fmt::format(" ({})", count);
        }
    }
    const std::optional<std::size_t> index =
        options.group ? named(groups, *options.group) : firstSensible(groups);
    if (!index) {
        throw UsageError(fmt::format("{}: there is no group \"{}\"; the file has {}", path.string(),
                                     options.group.value_or(""), listed(groups, std::nullopt)));
    }
    if (groups.size() > 1 && !options.group) {
        warnings.push_back(fmt::format("{}: only group {} is read; the file also has {}", path.string(),
                                       described(groups, *index), listed(groups, index)));
    }
    return *index;
}

ChosenGroup chooseGroup(const std::filesystem::path& path, std::span<const ListedChannel> channels,
                        const ReadOptions& options, std::vector<std::string>& warnings) {
    Sorted sorted = sortIntoGroups(channels);
    if (sorted.groups.empty()) {
        // An earlier warning tells why.
        throw Error(warnings.empty() ? fmt::format("{}: the file holds no samples", path.string())
                                     : warnings.back() + "; the file holds no samples that can be read");
    }
    const std::size_t index = chooseAmong(path, sorted.groups, options, warnings);
    ChosenGroup chosen{.group = sorted.groups[index], .members = sorted.members[index]};
    if (chosen.members.size() > maxChannels) {
        throw Error(fmt::format("{}: group {} has more than {} channels", path.string(),
                                described(sorted.groups, index), maxChannels));
    }
    double& rateHz = chosen.group.stream.rateHz;
    rateHz = settleRate(path, rateHz > 0.0 ? std::optional(rateHz) : std::nullopt, options, warnings);
    if (sorted.groups.size() > 1) {
        chosen.all = std::move(sorted.groups);
    }
    return chosen;
}

} // namespace chatter
