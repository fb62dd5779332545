#include "devices/streams/frame_decoder.h"

#include "core/base/binary_numbers.h"

#include <boost/crc.hpp>

#include <bit>
#include <cmath>
#include <limits>

namespace chatter {
namespace {

constexpr std::string_view mark = "\xA5\x5A";
constexpr std::size_t headerBytes = 14;
constexpr std::size_t checksumBytes = 2;
/// A damaged length holds up the stream until this much has come.
constexpr std::size_t mostValueBytes = 4096;

enum class Format : std::uint8_t { Int16 = 1, Int32 = 2, Float32 = 3 };

std::uint32_t littleEndian(std::string_view bytes, std::size_t offset, std::size_t size) {
    return static_cast<std::uint32_t>(unsignedIn(bytes.substr(offset, size), false));
}

struct Header {
    explicit Header(std::string_view bytes)
        : format(static_cast<Format>(bytes[2])),
          channels(littleEndian(bytes, 3, 1)),
          samples(littleEndian(bytes, 4, 2)),
          sequence(littleEndian(bytes, 6, 4)),
          rateHz(std::bit_cast<float>(littleEndian(bytes, 10, 4))) {}

    [[nodiscard]] std::size_t width() const { return format == Format::Int16 ? 2 : 4; }
    [[nodiscard]] std::size_t valueBytes() const { return channels * samples * width(); }
    [[nodiscard]] bool possible() const {
        return format >= Format::Int16 && format <= Format::Float32 && valueBytes() > 0 &&
               valueBytes() <= mostValueBytes && (rateHz == 0.0 || (rateHz >= 1.0 && rateHz <= maxRateHz));
    }

    Format format;
    std::size_t channels;
    std::size_t samples;
    std::uint32_t sequence;
    double rateHz;
};

bool intact(std::string_view frame) {
    const std::size_t end = frame.size() - checksumBytes;
    boost::crc_ccitt_false_t checksum;
    checksum.process_bytes(frame.data() + mark.size(), end - mark.size());
    return checksum.checksum() == littleEndian(frame, end, checksumBytes);
}

double valueOf(std::uint32_t bits, Format format) {
    if (format == Format::Float32) {
        const float value = std::bit_cast<float>(bits);
        return std::isfinite(value) ? value : NAN;
    }
    return format == Format::Int16 ? static_cast<std::int16_t>(bits) : static_cast<std::int32_t>(bits);
}

Packet unpack(const Header& header, std::string_view frame) {
    Packet packet{.channels = header.channels, .bytes = frame.size(), .sequence = header.sequence};
    if (header.rateHz > 0.0) {
        packet.rateHz = header.rateHz;
    }
    // Wider values seldom come from a converter of their own width.
    if (header.format == Format::Int16) {
        packet.fullScale = std::numeric_limits<std::int16_t>::max();
    }
    packet.values.reserve(header.channels * header.samples);
    for (std::size_t at = 0; at < header.valueBytes(); at += header.width()) {
        packet.values.push_back(
            valueOf(littleEndian(frame, headerBytes + at, header.width()), header.format));
    }
    return packet;
}

} // namespace

std::vector<Packet> FrameDecoder::push(std::string_view bytes) {
    rest_ += bytes;
    std::vector<Packet> packets;
    std::string_view rest = rest_;
    while (rest.size() >= headerBytes) {
        const Header header(rest);
        const std::size_t size = headerBytes + header.valueBytes() + checksumBytes;
        const bool possible = rest.starts_with(mark) && header.possible();
        if (possible && rest.size() < size) {
            break;
        }
        if (possible && intact(rest.substr(0, size))) {
            packets.push_back(unpack(header, rest.substr(0, size)));
            rest.remove_prefix(size);
        } else {
            // Not the whole frame: one that was cut short has the next one inside it.
            rest.remove_prefix(std::min(rest.find(mark.front(), 1), rest.size()));
        }
    }
    rest_.erase(0, rest_.size() - rest.size());
    return packets;
}

} // namespace chatter
