// What the tests of files built byte by byte share.
#pragma once

#include "tests/support/whole_recording.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <random>

namespace chatter::test {

using Values = std::vector<double>;

template <typename Number>
std::string bytesOf(Number value, bool bigEndian = false) {
    std::string bytes(reinterpret_cast<const char*>(&value), sizeof value);
    if (bigEndian != (std::endian::native == std::endian::big)) {
        std::ranges::reverse(bytes);
    }
    return bytes;
}

template <typename Number>
std::string packed(const Values& values, bool bigEndian = false) {
    std::string bytes;
    for (const double value : values) {
        bytes += bytesOf(static_cast<Number>(value), bigEndian);
    }
    return bytes;
}

/// Empty if every start of the file gives a start of its channels or an Error, and if copies with damaged
/// bytes end at all; else what went wrong. A crash, a hang or another exception fails the test by itself.
inline std::string faultUnderDamage(const std::string& bytes, std::size_t shortest, int copies = 1500) {
    const QTemporaryDir folder;
    const std::filesystem::path path = folder.filePath(QStringLiteral("damaged")).toStdString();
    const auto read = [&](std::string_view contents, const ReadOptions& options = {}) {
        // Making a file anew for each copy would take most of the time.
        std::ofstream(path, std::ios::app).close();
        std::fstream(path, std::ios::binary | std::ios::in | std::ios::out) << contents;
        std::filesystem::resize_file(path, contents.size());
        return readWhole(path, options);
    };
    const WholeRecording whole = read(bytes);
    if (!whole.error.empty()) {
        return whole.error;
    }
    for (std::size_t length = 1; length < bytes.size(); ++length) {
        const WholeRecording part = read(bytes.substr(0, length), {.rateHz = whole.info.rateHz});
        const auto isStart = [&](const Values& all) {
            return std::ranges::mismatch(part.channels[0], all).in1 == part.channels[0].end();
        };
        if (length >= shortest && part.error.empty() && std::ranges::none_of(whole.channels, isStart)) {
            return "wrong values when cut at " + std::to_string(length);
        }
    }
    std::mt19937 random(1);
    for (int copy = 0; copy < copies; ++copy) {
        std::string damaged = bytes;
        for (int count = 0; count <= copy % 3; ++count) {
            damaged[random() % damaged.size()] = static_cast<char>(copy % 2 == 0 ? random() : 0xFF);
        }
        const WholeRecording result = read(damaged);
        if (!result.error.empty() && !mentions(result.error, path.string())) {
            return "no place in: " + result.error;
        }
    }
    return {};
}

} // namespace chatter::test
