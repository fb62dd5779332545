#include "core/formats/sound/sample_range.h"

#include "core/base/binary_numbers.h"

#include <algorithm>
#include <array>

namespace chatter {
namespace {

/// How a container heads a chunk, whose name starts with four letters.
struct ChunkForm {
    std::size_t sizeAt = 4;
    std::size_t sizeBytes = 4;
    bool bigEndian = false;
    bool sizeHasHeader = false;
};

/// WAV, AIFF, CAF and Wave64.
constexpr std::array<ChunkForm, 4> chunkForms{
    {{4, 4, false}, {4, 4, true}, {4, 8, true}, {16, 8, false, true}}};
constexpr std::size_t mostPadding = 8;

bool onlyZerosFrom(InputFile& file, std::uint64_t offset) {
    constexpr std::size_t bytesAtOnce = 1U << 16U;
    file.seek(offset);
    for (std::string bytes = file.read(mostPadding); !bytes.empty(); bytes = file.read(bytesAtOnce)) {
        if (bytes.find_first_not_of('\0') != std::string::npos) {
            return false;
        }
    }
    return true;
}

bool onlyChunksFrom(InputFile& file, std::uint64_t offset, const ChunkForm& form) {
    constexpr int mostChunks = 1000;
    const std::size_t headerBytes = form.sizeAt + form.sizeBytes;
    for (int chunks = 0; chunks < mostChunks; ++chunks) {
        file.seek(offset);
        const std::string near = file.read(mostPadding + headerBytes);
        const std::size_t padding = std::min(near.find_first_not_of('\0'), near.size());
        const std::string_view header = std::string_view(near).substr(padding);
        const std::uint64_t left = file.size() - offset - padding;
        if ((header.starts_with("TAG") && left == 128) || header.starts_with("ID3\x03") ||
            header.starts_with("ID3\x04")) {
            return true;
        }
        const auto isLetter = [](char letter) { return letter >= ' ' && letter <= 'z'; };
        if (header.size() < headerBytes || !std::ranges::all_of(header.substr(0, 4), isLetter)) {
            return chunks > 0 && (left < headerBytes || onlyZerosFrom(file, offset));
        }
        const std::uint64_t size = unsignedIn(header.substr(form.sizeAt, form.sizeBytes), form.bigEndian);
        const std::uint64_t whole = std::min(size, left + 1) + (form.sizeHasHeader ? 0 : headerBytes);
        if (whole > left || whole < headerBytes) {
            return header.starts_with("LIST") || header.starts_with("id3 "); // itself cut short
        }
        offset += padding + whole;
    }
    return false;
}

} // namespace

std::uint64_t trueLength(InputFile& file, const SampleRange& stated, std::uint64_t frameBytes) {
    constexpr std::uint64_t overrun = std::uint64_t{1} << 32U;
    const std::uint64_t most = file.size() - std::min<std::uint64_t>(stated.start, file.size());
    if (stated.length + std::max<std::uint64_t>(frameBytes, 2) > most ||
        (stated.length > 0 && most < overrun && onlyZerosFrom(file, stated.start + stated.length))) {
        return stated.length;
    }
    for (std::uint64_t length = stated.length; length < most; length += overrun) {
        // The stated length has lost any part of a frame.
        for (std::uint64_t part = 0; part < frameBytes && length + part < most; ++part) {
            const auto follow = [&](const ChunkForm& form) {
                return onlyChunksFrom(file, stated.start + length + part, form);
            };
            if (std::ranges::any_of(chunkForms, follow)) {
                return length + part;
            }
        }
    }
    return most;
}

} // namespace chatter
