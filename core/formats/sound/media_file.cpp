#include "core/formats/sound/media_file.h"

#include "core/base/error.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <span>

namespace chatter {
namespace {

/// Only formats that hold their own sound: a playlist would make FFmpeg open other files and addresses.
constexpr const char* mediaKinds = "mov,matroska,ogg,flac,mp3,aac,amr,avi,asf,mpegts,caf,wav,w64,aiff,wv";

/// The last page of an Ogg file is whole, and marked as the end of its stream (RFC 3533).
bool oggEndsProperly(InputFile& file) {
    constexpr std::uintmax_t longestPage = 65'307;
    constexpr std::size_t pageHeader = 27;
    file.seek(file.size() - std::min(file.size(), longestPage));
    const std::string tail = file.read(longestPage);
    for (std::size_t page = tail.find("OggS"); page != std::string::npos;
         page = tail.find("OggS", page + 1)) {
        const std::string_view rest = std::string_view(tail).substr(page);
        if (rest.size() < pageHeader || (static_cast<unsigned char>(rest[5]) & 4U) == 0) {
            continue;
        }
        std::size_t length = pageHeader + static_cast<unsigned char>(rest[pageHeader - 1]);
        for (const char part : rest.substr(pageHeader, length - pageHeader)) {
            length += static_cast<unsigned char>(part);
        }
        if (length <= rest.size() && rest.find("OggS", length) == std::string::npos) {
            return true;
        }
    }
    return false;
}

} // namespace

MediaFile::MediaFile(const std::filesystem::path& path)
    : name_(path.string()), file_(path), av_(ffmpeg(name_)) {
    openContainer();
    packet_.reset(av_.newPacket(), [free = av_.freePacket](AVPacket* packet) { free(&packet); });
    if (!packet_) {
        throw std::bad_alloc();
    }
    std::string undecoded;
    for (AVStream* const stream : std::span(container_->streams, container_->nb_streams)) {
        const AVCodecParameters& codec = *stream->codecpar;
        if (codec.codec_type == AVMEDIA_TYPE_AUDIO && av_.findDecoder(codec.codec_id) != nullptr) {
            tracks_.push_back(stream);
        } else if (codec.codec_type == AVMEDIA_TYPE_AUDIO) {
            undecoded = av_.codecName(codec.codec_id);
        }
    }
    if (tracks_.empty()) {
        throw Error(
            undecoded.empty()
                ? fmt::format("{}: the file has no sound track; film again with the microphone on", name_)
                : fmt::format("{}: its sound is coded as \"{}\", which cannot be decoded; export it as WAV",
                              name_, undecoded));
    }
}

void MediaFile::openContainer() {
    constexpr int bufferBytes = 64 * 1024;
    const auto read = [](void* self, std::uint8_t* bytes, int count) {
        return static_cast<MediaFile*>(self)->give(bytes, count);
    };
    const auto move = [](void* self, std::int64_t offset, int whence) {
        return static_cast<MediaFile*>(self)->seek(offset, whence);
    };
    auto* const buffer = static_cast<unsigned char*>(av_.allocate(bufferBytes));
    AVIOContext* const input =
        buffer != nullptr ? av_.newInput(buffer, bufferBytes, 0, this, read, nullptr, move) : nullptr;
    if (input == nullptr) {
        av_.free(buffer);
        throw std::bad_alloc();
    }
    input_.reset(input, [&av = av_](AVIOContext* used) {
        av.free(used->buffer);
        av.freeInput(&used);
    });
    AVFormatContext* container = av_.newContainer();
    if (container == nullptr) {
        throw std::bad_alloc();
    }
    container->pb = input;
    av_.setOption(container, "format_whitelist", mediaKinds, 0);
    av_.setOption(container, "protocol_whitelist", "none", 0);
    if (const int status = av_.openContainer(&container, "", nullptr, nullptr); status < 0) {
        if (failure_) {
            std::rethrow_exception(failure_);
        }
        file_.rewind();
        const bool isMp4 = file_.read(8).ends_with("ftyp");
        throw Error(fmt::format(
            "{}: the file is damaged ({}); {}", name_, av_.causeOf(status),
            isMp4 ? "its index is written last, so the recording or the copy may not have been finished"
                  : "copy or export it again"));
    }
    container_.reset(container, [close = av_.closeContainer](AVFormatContext* used) { close(&used); });
}

int MediaFile::give(std::uint8_t* bytes, int count) {
    try {
        file_.seek(static_cast<std::uintmax_t>(position_));
        const std::string got = file_.read(static_cast<std::size_t>(count));
        std::memcpy(bytes, got.data(), got.size());
        position_ += std::ssize(got);
        return got.empty() ? AVERROR_EOF : static_cast<int>(got.size());
    } catch (...) {
        failure_ = std::current_exception();
        return AVERROR_EXIT;
    }
}

std::int64_t MediaFile::seek(std::int64_t offset, int whence) {
    const auto size = static_cast<std::int64_t>(file_.size());
    if (whence == AVSEEK_SIZE) {
        return size;
    }
    // FFmpeg's own buffer turns other requests into this one.
    if (whence != SEEK_SET || offset < 0) {
        return AVERROR(EINVAL);
    }
    position_ = std::min(offset, size);
    return offset;
}

std::optional<double> MediaFile::statedLength(const AVStream& track) const {
    if (track.duration > 0) {
        return static_cast<double>(track.duration) * av_q2d(track.time_base);
    }
    return container_->duration > 0 ? std::optional(static_cast<double>(container_->duration) / AV_TIME_BASE)
                                    : std::nullopt;
}

void MediaFile::choose(const AVStream& track) {
    chosen_ = track.index;
    for (AVStream* const stream : std::span(container_->streams, container_->nb_streams)) {
        stream->discard = stream == &track ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
    }
}

const AVPacket* MediaFile::next() {
    // A demuxer goes on after damage if it can, and else fails for ever.
    constexpr int mostFailures = 1000;
    for (int failures = 0; failures < mostFailures;) {
        av_.clearPacket(packet_.get());
        const int status = av_.readPacket(container_.get(), packet_.get());
        if (failure_) {
            std::rethrow_exception(failure_);
        }
        if (status == AVERROR_EOF) {
            endedAtDamage_ = failures > 0;
            return nullptr;
        }
        if (status >= 0 && packet_->stream_index == chosen_ && packet_->size > 0) {
            return packet_.get();
        }
        failures += status < 0 ? 1 : 0;
    }
    endedAtDamage_ = true;
    return nullptr;
}

bool MediaFile::endsEarly() {
    return endedAtDamage_ || (kind() == "ogg" && !oggEndsProperly(file_));
}

} // namespace chatter
