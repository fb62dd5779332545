#include "devices/streams/stream_decoder.h"

#include "core/base/encoding.h"
#include "core/base/text.h"

#include <algorithm>

namespace chatter {
namespace {

/// "x [g]" and "x (g)" hold a unit.
Channel channelNamed(std::string_view label) {
    const std::size_t open = label.rfind(label.ends_with(']') ? '[' : '(');
    if (open == std::string_view::npos || !(label.ends_with(']') || label.ends_with(')'))) {
        return {.name = std::string(label)};
    }
    return {.name = std::string(trimmed(label.substr(0, open))),
            .unit = std::string(trimmed(label.substr(open + 1, label.size() - open - 2)))};
}

} // namespace

std::vector<Packet> StreamDecoder::push(std::string_view bytes) {
    std::vector<Packet> packets = frames_.push(bytes);
    // A checksum is proof, while boot messages may look like samples.
    binary_ = binary_ || !packets.empty();
    fullScale_ = packets.empty() ? fullScale_ : packets.back().fullScale;
    return binary_ ? packets : lines_.push(bytes);
}

std::vector<Channel> StreamDecoder::channels(std::size_t count) const {
    const std::vector<std::string>& names = lines_.names();
    std::vector<Channel> channels;
    for (std::size_t index = 0; index < count; ++index) {
        const bool named = !binary_ && index < names.size() && isUtf8(names[index]);
        Channel channel = named ? channelNamed(names[index]) : Channel{};
        const std::string number = std::to_string(index + 1);
        if (channel.name.empty()) {
            channel.name = "Channel " + number;
        }
        while (std::ranges::find(channels, channel.name, &Channel::name) != channels.end()) {
            channel.name += " " + number;
        }
        channel.fullScale = fullScale_;
        channels.push_back(std::move(channel));
    }
    return channels;
}

} // namespace chatter
