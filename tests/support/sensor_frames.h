// Writes the binary frame as docs/devices.md describes it, with no code of the decoder's.
#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <vector>

namespace chatter::test {

inline std::uint16_t frameChecksum(std::string_view bytes) {
    unsigned sum = 0xFFFF;
    for (const char byte : bytes) {
        sum ^= static_cast<unsigned>(static_cast<unsigned char>(byte)) << 8;
        for (int bit = 0; bit < 8; ++bit) {
            sum = (sum & 0x8000) != 0 ? sum << 1 ^ 0x1021 : sum << 1;
        }
    }
    return static_cast<std::uint16_t>(sum);
}

inline std::string sensorFrame(std::uint32_t sequence, float rateHz, std::uint32_t channels,
                               const std::vector<double>& values, std::uint32_t format = 2) {
    std::string bytes = "\xA5\x5A";
    const auto put = [&](std::uint32_t value, int size) {
        for (int byte = 0; byte < size; ++byte) {
            bytes += static_cast<char>(value >> 8 * byte);
        }
    };
    put(format, 1);
    put(channels, 1);
    put(static_cast<std::uint32_t>(values.size()) / channels, 2);
    put(sequence, 4);
    put(std::bit_cast<std::uint32_t>(rateHz), 4);
    for (const double value : values) {
        put(format == 3 ? std::bit_cast<std::uint32_t>(static_cast<float>(value))
                        : static_cast<std::uint32_t>(static_cast<std::int32_t>(value)),
            format == 1 ? 2 : 4);
    }
    put(frameChecksum(bytes.substr(2)), 2);
    return bytes;
}

/// One channel whose values are the samples' numbers.
inline std::string countingFrame(std::uint32_t first, std::uint32_t count, float rateHz) {
    std::vector<double> values;
    for (std::uint32_t index = 0; index < count; ++index) {
        values.push_back(first + index);
    }
    return sensorFrame(first, rateHz, 1, values);
}

} // namespace chatter::test
