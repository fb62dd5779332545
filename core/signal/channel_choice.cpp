#include "core/signal/channel_choice.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chatter {
namespace {

std::optional<std::size_t> findChannel(const std::vector<Channel>& channels, std::string_view wanted) {
    const std::optional<double> number = parseNumber(wanted);
    if (number && *number == std::floor(*number) && *number >= 1 &&
        *number <= static_cast<double>(channels.size())) {
        return static_cast<std::size_t>(*number) - 1;
    }
    auto found = std::ranges::find(channels, wanted, &Channel::name);
    if (found == channels.end()) {
        // A column heading as the file shows it, unit included, names its channel too.
        found = std::ranges::find_if(channels, [lower = lowerCase(wanted)](const Channel& channel) {
            return lower == lowerCase(channel.name) ||
                   lower == lowerCase(fmt::format("{} ({})", channel.name, channel.unit)) ||
                   lower == lowerCase(fmt::format("{} [{}]", channel.name, channel.unit));
        });
    }
    if (found == channels.end()) {
        return std::nullopt;
    }
    return static_cast<std::size_t>(found - channels.begin());
}

} // namespace

bool isInDecibels(const Channel& channel) {
    const std::string text = lowerCase(channel.unit.empty() ? channel.name : channel.unit);
    // In a name it is the last word.
    const std::string word = channel.unit.empty() ? text.substr(text.find_last_of(" _/") + 1) : text;
    return channel.unit.empty() ? word == "db" || word == "dba" || word == "dbfs"
                                : word.starts_with("db") || word.starts_with("decibel");
}

std::string listChannels(const std::vector<Channel>& channels) {
    std::string list;
    for (std::size_t index = 0; index < channels.size(); ++index) {
        list += fmt::format("{}{} \"{}\"", index == 0 ? "" : ", ", index + 1, channels[index].name);
    }
    return list;
}

std::vector<std::size_t> chooseChannels(const StreamInfo& stream, const std::vector<std::string>& wanted) {
    if (wanted.size() > maxChannels) {
        throw UsageError(
            fmt::format("{} channels are chosen; choose at most {}", wanted.size(), maxChannels));
    }
    std::vector<std::size_t> chosen;
    if (wanted.empty()) {
        chosen.resize(stream.channels.size());
        std::iota(chosen.begin(), chosen.end(), std::size_t{0});
    }
    for (const std::string& name : wanted) {
        const std::optional<std::size_t> index = findChannel(stream.channels, trimmed(name));
        if (!index) {
            throw UsageError(fmt::format("there is no channel \"{}\"; choose by name or number from {}", name,
                                         listChannels(stream.channels)));
        }
        chosen.push_back(*index);
    }
    return chosen;
}

} // namespace chatter
