#include "core/formats/channel_spool.h"

#include <algorithm>
#include <cerrno>
#include <limits>

namespace chatter {
namespace {

constexpr std::size_t pageFrames = 8192;
constexpr std::size_t pieceBytes = pageFrames * sizeof(double);

} // namespace

ChannelSpool::ChannelSpool(const std::filesystem::path& output, std::size_t channels)
    : scratch_(output),
      stream_(scratch_.temporaryPath(), std::ios::in | std::ios::out | std::ios::binary),
      page_(0, channels, pageFrames) {
    if (scratch_.temporaryPath().empty()) {
        scratch_.fail("this format needs a file, not a pipe or device");
    }
    check();
}

void ChannelSpool::write(const Block& block) {
    for (std::int64_t index = nextIndex_.value_or(block.firstIndex()); index < block.endIndex();) {
        const bool lost = index < block.firstIndex();
        const std::size_t count =
            std::min(pageFrames - filled_,
                     static_cast<std::size_t>((lost ? block.firstIndex() : block.endIndex()) - index));
        for (std::size_t channel = 0; channel < page_.channels(); ++channel) {
            const std::span<double> room = page_.channel(channel).subspan(filled_, count);
            if (lost) {
                std::ranges::fill(room, std::numeric_limits<double>::quiet_NaN());
            } else {
                std::ranges::copy(block.channel(channel).subspan(
                                      static_cast<std::size_t>(index - block.firstIndex()), count),
                                  room.begin());
            }
        }
        advance(count);
        index += static_cast<std::int64_t>(count);
    }
    nextIndex_ = block.endIndex();
}

void ChannelSpool::advance(std::size_t frames) {
    filled_ += frames;
    if (filled_ < pageFrames) {
        return;
    }
    for (std::size_t channel = 0; channel < page_.channels(); ++channel) {
        stream_.write(reinterpret_cast<const char*>(page_.channel(channel).data()), pieceBytes);
    }
    check();
    filled_ = 0;
    ++pagesStored_;
}

std::int64_t ChannelSpool::frames() const {
    return static_cast<std::int64_t>(pagesStored_ * pageFrames + filled_);
}

void ChannelSpool::read(std::size_t channel, const std::function<void(std::span<const double>)>& use) {
    std::vector<double> piece(pageFrames);
    for (std::size_t page = 0; page < pagesStored_; ++page) {
        stream_.seekg(static_cast<std::streamoff>((page * page_.channels() + channel) * pieceBytes));
        stream_.read(reinterpret_cast<char*>(piece.data()), pieceBytes);
        check();
        use(piece);
    }
    use(page_.channel(channel).first(filled_));
}

void ChannelSpool::check() {
    if (!stream_) {
        scratch_.fail(std::generic_category().message(errno));
    }
}

} // namespace chatter
