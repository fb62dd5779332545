// matio writes this version only from a variable that is whole in memory, so the bytes are laid out here.
#include "core/formats/mat/mat_writer.h"

#include "core/formats/channel_spool.h"
#include "core/formats/mat/version5.h"
#include "core/formats/output_file.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

using namespace mat;

/// MATLAB loads no variable of 2 GiB from this version.
constexpr std::uint64_t mostValues = ((std::uint64_t{1} << 31U) - 1024) / sizeof(double);

/// In this machine's byte order, which the header states.
template <typename Number>
std::string bytesOf(Number value) {
    return {reinterpret_cast<const char*>(&value), sizeof value};
}

std::string twoWords(std::uint64_t first, std::uint64_t second) {
    return bytesOf(static_cast<std::uint32_t>(first)) + bytesOf(static_cast<std::uint32_t>(second));
}

std::string element(ElementType type, std::string bytes) {
    const std::string tag = twoWords(type, bytes.size());
    bytes.resize(padded(bytes.size()));
    return tag + bytes;
}

/// `bytesToFollow` are those of the contents that the caller writes afterwards.
std::string array(ArrayClass kind, const std::string& name, std::uint64_t rows, std::uint64_t columns,
                  const std::string& contents, std::uint64_t bytesToFollow = 0) {
    const std::string body = element(UInt32Element, twoWords(kind, 0)) +
                             element(Int32Element, twoWords(rows, columns)) + element(Int8Element, name) +
                             contents;
    return twoWords(MatrixElement, body.size() + bytesToFollow) + body;
}

std::string textCells(const std::string& name, const std::vector<Channel>& channels,
                      std::string Channel::* part) {
    std::string cells;
    for (const Channel& channel : channels) {
        const std::string& text = channel.*part;
        const auto letters = std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
        cells += array(CharClass, "", text.empty() ? 0 : 1, static_cast<std::uint64_t>(letters),
                       element(Utf8Element, text));
    }
    return array(CellClass, name, 1, channels.size(), cells);
}

class MatWriter final : public Writer {
public:
    MatWriter(const std::filesystem::path& path, StreamInfo stream)
        : file_(path), stream_(std::move(stream)), spool_(path, stream_.channels.size()) {}

    void write(const Block& block) override {
        firstIndex_ = firstIndex_.value_or(block.firstIndex());
        if (static_cast<std::uint64_t>(block.endIndex() - *firstIndex_) > mostValues) {
            file_.fail(fmt::format("MAT holds at most {} samples of a channel; export a part", mostValues));
        }
        spool_.write(block);
    }

    void finish() override {
        constexpr std::uint16_t version = 0x0100;
        constexpr std::uint16_t orderMark = 'M' << 8 | 'I';
        file_.write(fmt::format("{:116}", "MATLAB 5.0 MAT-file, written by ChatterScope") + twoWords(0, 0) +
                    bytesOf(version) + bytesOf(orderMark));
        // These come first, so that a copy that is cut short still has them.
        file_.write(array(DoubleClass, "fs", 1, 1, element(DoubleElement, bytesOf(stream_.rateHz))));
        file_.write(textCells("channel_names", stream_.channels, &Channel::name));
        file_.write(textCells("channel_units", stream_.channels, &Channel::unit));
        const auto frames = static_cast<std::uint64_t>(spool_.frames());
        const std::size_t together = mostValues / std::max<std::uint64_t>(frames, 1);
        for (std::size_t first = 0; first < stream_.channels.size(); first += together) {
            const std::size_t count = std::min(together, stream_.channels.size() - first);
            const std::uint64_t bytes = frames * count * sizeof(double);
            file_.write(array(DoubleClass, first == 0 ? "data" : fmt::format("data_{}", first / together + 1),
                              frames, count, twoWords(DoubleElement, bytes), bytes));
            for (std::size_t channel = first; channel < first + count; ++channel) {
                spool_.read(channel, [&](std::span<const double> values) {
                    file_.write({reinterpret_cast<const char*>(values.data()), values.size_bytes()});
                });
            }
        }
        file_.commit();
    }

private:
    OutputFile file_;
    StreamInfo stream_;
    ChannelSpool spool_;
    std::optional<std::int64_t> firstIndex_;
};

} // namespace

std::unique_ptr<Writer> createMat(const std::filesystem::path& path, const StreamInfo& stream) {
    return std::make_unique<MatWriter>(path, stream);
}

} // namespace chatter
