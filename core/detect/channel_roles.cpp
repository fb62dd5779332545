#include "core/detect/channel_roles.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/signal/channel_choice.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

std::optional<std::size_t> usualChannel(const ChannelRole& role, const StreamInfo& stream) {
    for (const std::string_view name : role.usualNames) {
        const auto found = std::ranges::find(stream.channels, lowerCase(name),
                                             [](const Channel& channel) { return lowerCase(channel.name); });
        if (found != stream.channels.end()) {
            return static_cast<std::size_t>(found - stream.channels.begin());
        }
    }
    return std::nullopt;
}

/// Too few if they are in doubt.
std::vector<std::size_t> unaskedChannels(const DetectorMethod& method, const StreamInfo& stream,
                                         std::size_t needed) {
    std::vector<std::size_t> named;
    bool namesAllowOrder = true;
    for (std::size_t place = 0; place < method.roles.size(); ++place) {
        const std::optional<std::size_t> usual = usualChannel(method.roles[place], stream);
        namesAllowOrder = namesAllowOrder && usual.value_or(place) == place;
        if (usual && named.size() == place && std::ranges::count(named, *usual) == 0) {
            named.push_back(*usual);
        }
    }
    if (named.empty() && needed == 1) {
        return {0};
    }
    const bool byOrder = named.size() < needed && stream.channels.size() == needed && namesAllowOrder;
    return byOrder ? chooseChannels(stream, {}) : named;
}

std::string needsOf(const DetectorMethod& method) {
    std::string roles;
    for (const ChannelRole& role : method.roles) {
        roles +=
            fmt::format("{}{}{}", roles.empty() ? "" : "; ", role.label, role.optional ? " (optional)" : "");
    }
    return fmt::format("{} takes {} ({})", method.name,
                       method.roles.size() == 1 ? "one channel" : "channels in this order", roles);
}

std::vector<std::size_t> channelsByRole(const DetectorMethod& method, const StreamInfo& stream,
                                        const std::vector<std::string>& wanted) {
    if (method.roles.empty()) {
        return chooseChannels(stream, wanted);
    }
    const auto needed =
        static_cast<std::size_t>(std::ranges::count(method.roles, false, &ChannelRole::optional));
    std::vector<std::size_t> chosen =
        wanted.empty() ? unaskedChannels(method, stream, needed) : chooseChannels(stream, wanted);
    const auto repeated = [&](std::size_t index) { return std::ranges::count(chosen, index) > 1; };
    std::string cause;
    if (stream.channels.size() < needed) {
        cause = ", but the signal has only";
    } else if (chosen.size() < needed || chosen.size() > method.roles.size()) {
        cause = wanted.empty() ? "; choose from" : fmt::format(", not {}; choose from", chosen.size());
    } else if (std::ranges::any_of(chosen, repeated)) {
        cause = ", and none twice; choose from";
    } else {
        return chosen;
    }
    throw UsageError(fmt::format("{}{} {}", needsOf(method), cause, listChannels(stream.channels)));
}

} // namespace

std::vector<std::size_t> channelsFor(const DetectorMethod& method, const StreamInfo& stream,
                                     const std::vector<std::string>& wanted) {
    std::vector<std::size_t> chosen = channelsByRole(method, stream, wanted);
    const auto isLevel = [&stream](std::size_t index) { return isInDecibels(stream.channels[index]); };
    const auto level = std::ranges::find_if(chosen, isLevel);
    // Among channels that nobody chose, a ChannelScreen leaves it out.
    if (level != chosen.end() &&
        (!method.roles.empty() || !wanted.empty() || std::ranges::all_of(chosen, isLevel))) {
        throw Error(fmt::format(
            "channel \"{}\" is in decibels, which are no waveform as they have no sign; record or "
            "export the signal on a linear scale",
            stream.channels[*level].name));
    }
    return chosen;
}

} // namespace chatter
