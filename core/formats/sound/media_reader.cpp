#include "core/formats/sound/media_reader.h"

#include "core/base/binary_numbers.h"
#include "core/base/error.h"
#include "core/formats/groups.h"
#include "core/formats/sample_rate.h"
#include "core/formats/sound/media_clock.h"
#include "core/formats/sound/media_file.h"
#include "core/formats/text/text_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

namespace chatter {
namespace {

constexpr std::size_t holesListed = 5;

/// A decoder's number, less `zero` and times `scale`, has a full scale of 1.
struct SampleCoding {
    NumberType type = NumberType::Float;
    bool planar = false;
    double scale = 1.0;
    double zero = 0.0;
};

std::optional<SampleCoding> codingOf(int format) {
    switch (format) {
    case AV_SAMPLE_FMT_U8:
    case AV_SAMPLE_FMT_U8P:
        return SampleCoding{NumberType::UInt8, format == AV_SAMPLE_FMT_U8P, 0x1p-7, 0x1p7};
    case AV_SAMPLE_FMT_S16:
    case AV_SAMPLE_FMT_S16P:
        return SampleCoding{NumberType::Int16, format == AV_SAMPLE_FMT_S16P, 0x1p-15};
    case AV_SAMPLE_FMT_S32:
    case AV_SAMPLE_FMT_S32P:
        return SampleCoding{NumberType::Int32, format == AV_SAMPLE_FMT_S32P, 0x1p-31};
    case AV_SAMPLE_FMT_FLT:
    case AV_SAMPLE_FMT_FLTP:
        return SampleCoding{NumberType::Float, format == AV_SAMPLE_FMT_FLTP};
    case AV_SAMPLE_FMT_DBL:
    case AV_SAMPLE_FMT_DBLP:
        return SampleCoding{NumberType::Double, format == AV_SAMPLE_FMT_DBLP};
    default:
        return std::nullopt;
    }
}

std::vector<Channel> soundChannels(int count, std::optional<double> fullScale) {
    std::vector<Channel> channels;
    for (int channel = 1; channel <= std::min(count, static_cast<int>(maxChannels)); ++channel) {
        channels.push_back({.name = fmt::format("Channel {}", channel), .fullScale = fullScale});
    }
    return channels;
}

class MediaReader final : public Reader {
public:
    MediaReader(const std::filesystem::path& path, const ReadOptions& options)
        : name_(path.string()), file_(path), av_(file_.library()) {
        chooseTrack(path, options);
        openDecoder();
        if (!decode()) {
            throw Error(fmt::format(
                "{}: the file holds no sound that can be decoded; copy or export it again", name_));
        }
        const int channels = frame_->ch_layout.nb_channels;
        if (channels < 1 || std::cmp_greater(channels, maxChannels)) {
            throw Error(fmt::format("{}: {} channels; at most {} can be read", name_, channels, maxChannels));
        }
        ownRateHz_ = frame_->sample_rate;
        info_ = {settleRate(path, ownRateHz_, options, warnings_), soundChannels(channels, fullScale())};
        if (std::exchange(lostPackets_, 0.0) > 0.0) {
            warnings_.push_back(
                name_ +
                ": the start of the sound is damaged; time counts from the first sample that can be read");
        }
        clock_ = MediaClock(std::max(ownRateHz_, 1), slack());
        holdFrame();
    }

    [[nodiscard]] const StreamInfo& info() const override { return info_; }

    std::optional<Block> read(std::size_t maxFrames) override {
        if (used_ == held_.frames() && !ended_) {
            decodeOwnFormat() ? holdFrame() : end();
        }
        if (ended_) {
            return std::nullopt;
        }
        const std::size_t frames = std::clamp<std::size_t>(maxFrames, 1, held_.frames() - used_);
        return held_.slice(std::exchange(used_, used_ + frames), frames);
    }

    [[nodiscard]] double progress() const override { return ended_ ? 1.0 : file_.progress(); }
    std::vector<std::string> takeWarnings() override { return std::exchange(warnings_, {}); }
    [[nodiscard]] std::vector<ChannelGroup> groups() const override { return groups_; }

private:
    void chooseTrack(const std::filesystem::path& path, const ReadOptions& options) {
        const std::vector<AVStream*>& tracks = file_.tracks();
        for (std::size_t index = 0; index < tracks.size() && tracks.size() > 1; ++index) {
            const AVCodecParameters& codec = *tracks[index]->codecpar;
            const double rateHz = std::max(codec.sample_rate, 0);
            const double frames = std::min(rateHz * file_.statedLength(*tracks[index]).value_or(0.0), 1e15);
            groups_.push_back({fmt::format("Track {}", index + 1),
                               {rateHz, soundChannels(codec.ch_layout.nb_channels, std::nullopt)},
                               std::llround(frames)});
        }
        track_ = tracks[groups_.empty() ? 0 : chooseAmong(path, groups_, options, warnings_)];
        file_.choose(*track_);
    }

    void openDecoder() {
        const AVCodec* const codec = av_.findDecoder(track_->codecpar->codec_id);
        decoder_.reset(av_.newDecoder(codec),
                       [free = av_.freeDecoder](AVCodecContext* used) { free(&used); });
        frame_.reset(av_.newFrame(), [free = av_.freeFrame](AVFrame* used) { free(&used); });
        if (!decoder_ || !frame_) {
            throw std::bad_alloc();
        }
        int status = av_.configureDecoder(decoder_.get(), track_->codecpar);
        decoder_->pkt_timebase = track_->time_base;
        // Else a decoder makes up samples for a damaged packet.
        decoder_->err_recognition = AV_EF_CRCCHECK | AV_EF_EXPLODE;
        decoder_->max_samples = 1 << 24;
        status = status < 0 ? status : av_.openDecoder(decoder_.get(), codec, nullptr);
        if (status < 0) {
            throw Error(fmt::format("{}: the header of the sound is damaged ({}); copy or export it again",
                                    name_, av_.causeOf(status)));
        }
    }

    /// These formats have no stamps: FFmpeg makes some up by counting what it finds.
    [[nodiscard]] bool isBareStream() const {
        return file_.kind() == "mp3" || file_.kind() == "aac" || file_.kind() == "amr";
    }

    /// Vorbis shifts its stamps by up to a quarter of a long block.
    [[nodiscard]] std::optional<double> slack() const {
        constexpr double oggSlack = 600.0;
        if (file_.kind() == "ogg") {
            return oggSlack;
        }
        return file_.kind() == "flac" || isBareStream() ? std::optional(0.5) : std::nullopt;
    }

    /// The largest positive sample. Lossy sound overshoots it where the microphone clipped.
    [[nodiscard]] double fullScale() const {
        const SampleCoding coding = codingOf(frame_->format).value_or(SampleCoding{});
        const int bits = decoder_->bits_per_raw_sample;
        return coding.scale == 1.0 ? 1.0 : 1.0 - (bits > 1 ? std::ldexp(1.0, 1 - bits) : coding.scale);
    }

    [[nodiscard]] double packetsIn(std::int64_t bytes) const {
        return isBareStream() && packets_ > 0.0
                   ? std::max(1.0, std::round(static_cast<double>(bytes) / packetBytes_))
                   : 1.0;
    }

    /// The AAC demuxer passes over what is no packet, so that more of the file is taken than the packets
    /// hold.
    void notePassedBytes(const AVPacket& packet) {
        const std::int64_t ahead = file_.consumed() - (offeredBytes_ += packet.size);
        const std::int64_t passed = ahead - std::exchange(bytesAhead_, ahead);
        if (file_.kind() == "aac" && packets_ > 2.0 && packetsIn(passed) > 2.0) {
            lostPackets_ += packetsIn(passed);
        }
    }

    void send(const AVPacket& packet) {
        notePassedBytes(packet);
        // The MP3 demuxer hands over what is no packet with the one after it, and the decoder skips zeros.
        const bool isJunk =
            file_.kind() == "mp3" && (packet.size < 2 || packet.data[0] != 0xFF || packet.data[1] < 0xE0);
        if (isJunk || (packet.flags & AV_PKT_FLAG_CORRUPT) != 0 ||
            av_.sendPacket(decoder_.get(), &packet) < 0) {
            lostPackets_ += packetsIn(packet.size);
        } else {
            constexpr double recentPackets = 16.0;
            packets_ += 1.0;
            packetBytes_ += (packet.size - packetBytes_) / std::min(packets_, recentPackets);
        }
    }

    /// Fills `frame_`; false at the end.
    bool decode() {
        while (true) {
            const int status = av_.receiveFrame(decoder_.get(), frame_.get());
            if (status >= 0 && frame_->nb_samples > 0 && codingOf(frame_->format)) {
                return true;
            }
            if (status == AVERROR_EOF || (status < 0 && drained_)) {
                return false;
            }
            if (status != AVERROR(EAGAIN)) {
                lostPackets_ += status < 0 ? 1.0 : 0.0;
                continue;
            }
            const AVPacket* const packet = file_.next();
            drained_ = packet == nullptr;
            if (drained_) {
                av_.sendPacket(decoder_.get(), nullptr);
            } else {
                send(*packet);
            }
        }
    }

    void holdFrame() {
        const bool isStamped = !isBareStream() && frame_->pts != AV_NOPTS_VALUE;
        clock_.lose(std::exchange(lostPackets_, 0.0) * frame_->nb_samples);
        const std::int64_t lost = clock_.advance(
            isStamped ? std::optional(static_cast<double>(frame_->pts) * av_q2d(track_->time_base))
                      : std::nullopt,
            frame_->nb_samples);
        if (lost > 0 && ++holes_ <= holesListed) {
            warnings_.push_back(fmt::format(
                "{}: the sound is missing or damaged from {:.3f} s to {}{:.3f} s{}", name_,
                timeOf(held_.endIndex()), isStamped ? "" : "about ", timeOf(held_.endIndex() + lost),
                holes_ == holesListed ? "; further holes are not listed" : ""));
        }
        held_ = Block(held_.endIndex() + lost, info_.channels.size(),
                      static_cast<std::size_t>(frame_->nb_samples));
        used_ = 0;
        copySamples(codingOf(frame_->format).value_or(SampleCoding{}));
    }

    /// Damage can pass for a few frames of another rate. More than a few are another recording.
    bool decodeOwnFormat() {
        constexpr int mostStrayFrames = 16;
        for (int stray = 0; stray < mostStrayFrames; ++stray) {
            if (!decode()) {
                return false;
            }
            if (frame_->sample_rate == ownRateHz_ &&
                std::cmp_equal(frame_->ch_layout.nb_channels, info_.channels.size())) {
                return true;
            }
            lostPackets_ += 1.0;
        }
        formatChanged_ = true;
        return false;
    }

    void copySamples(const SampleCoding& coding) {
        const std::size_t bytes = sizeOf(coding.type);
        const std::size_t stride = coding.planar ? bytes : bytes * held_.channels();
        for (std::size_t channel = 0; channel < held_.channels(); ++channel) {
            const std::string_view plane(
                reinterpret_cast<const char*>(frame_->extended_data[coding.planar ? channel : 0]),
                held_.frames() * stride);
            decodeNumbers(plane.substr(coding.planar ? 0 : channel * bytes), coding.type,
                          std::endian::native == std::endian::big, stride, held_.channel(channel));
            for (double& sample : held_.channel(channel)) {
                sample = std::isfinite(sample) ? (sample - coding.zero) * coding.scale : missingSample();
            }
        }
    }

    double missingSample() {
        if (!std::exchange(missingReported_, true)) {
            warnings_.push_back(
                fmt::format("{}: a sample near {:.3f} s is not a finite number; such samples are left out",
                            name_, timeOf(held_.firstIndex())));
        }
        return std::numeric_limits<double>::quiet_NaN();
    }

    void end() {
        ended_ = true;
        // Coders pad the sound. Where only the film's length is stated, its sound may end sooner.
        constexpr double mostPadding = 2400.0;
        const double slackSeconds = file_.kind() == "flac" ? 0.5 / ownRateHz_
                                    : track_->duration > 0 ? std::max(0.15, mostPadding / ownRateHz_)
                                                           : 0.5;
        const double length = static_cast<double>(held_.endIndex()) / ownRateHz_;
        // An MP3 file may end in a tag.
        const bool losesEnd = lostPackets_ > (file_.kind() == "mp3" ? 2.0 : 0.0);
        if (formatChanged_) {
            warnings_.push_back(
                fmt::format("{}: the sample rate or the channels change at {:.3f} s; it is read up to there",
                            name_, timeOf(held_.endIndex())));
        } else if (losesEnd || file_.endsEarly() ||
                   file_.statedLength(*track_).value_or(0.0) > length + slackSeconds) {
            warnings_.push_back(
                fmt::format("{}: the file is cut short or damaged at {:.3f} s; it is read up to there", name_,
                            timeOf(held_.endIndex())));
        }
    }

    [[nodiscard]] double timeOf(std::int64_t index) const {
        return static_cast<double>(index) / info_.rateHz;
    }

    std::string name_;
    MediaFile file_;
    const Ffmpeg& av_;
    const AVStream* track_ = nullptr;
    std::shared_ptr<AVCodecContext> decoder_;
    std::shared_ptr<AVFrame> frame_;
    StreamInfo info_;
    int ownRateHz_ = 0;
    std::vector<ChannelGroup> groups_;
    std::vector<std::string> warnings_;
    MediaClock clock_{1.0, std::nullopt};
    Block held_;
    std::size_t used_ = 0;     ///< of the frames held
    double lostPackets_ = 0.0; ///< since the last frame
    double packets_ = 0.0;     ///< that were sound, and the mean size of the last
    double packetBytes_ = 0.0;
    std::int64_t offeredBytes_ = 0; ///< in all packets, sound or not
    std::int64_t bytesAhead_ = 0;
    std::size_t holes_ = 0;
    bool drained_ = false;
    bool formatChanged_ = false;
    bool missingReported_ = false;
    bool ended_ = false;
};

} // namespace

bool isMedia(const std::filesystem::path& path, std::string_view head) {
    const auto holdsAt = [head](std::size_t offset, std::string_view text) {
        return head.substr(std::min(offset, head.size())).starts_with(text);
    };
    const auto isAnyAt = [&](std::size_t offset, std::initializer_list<std::string_view> texts) {
        return std::ranges::any_of(texts, [&](std::string_view text) { return holdsAt(offset, text); });
    };
    const bool isTransport = (holdsAt(0, "G") && holdsAt(188, "G") && holdsAt(376, "G")) ||
                             (holdsAt(4, "G") && holdsAt(196, "G") && holdsAt(388, "G"));
    const bool startsFrame =
        head.size() > 1 && head[0] == '\xFF' && static_cast<unsigned char>(head[1]) >= 0xE0;
    const bool isMarked =
        isAnyAt(0, {"OggS", "fLaC", "ID3", "#!AMR", "wvpk", "\x1A\x45\xDF\xA3", "\x30\x26\xB2\x75"}) ||
        isAnyAt(4, {"ftyp", "moov", "mdat", "wide", "free"}) || holdsAt(8, "AVI ");
    // The byte-order mark of UTF-16 text is also a valid start of an MPEG frame.
    return (isMarked || isTransport || startsFrame) && !isText(path, head);
}

std::unique_ptr<Reader> openMedia(const std::filesystem::path& path, const ReadOptions& options) {
    return std::make_unique<MediaReader>(path, options);
}

} // namespace chatter
