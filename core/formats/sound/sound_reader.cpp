#include "core/formats/sound/sound_reader.h"

#include "core/base/binary_numbers.h"
#include "core/base/error.h"
#include "core/formats/sample_rate.h"
#include "core/formats/sound/media_reader.h"
#include "core/formats/sound/sample_range.h"
#include "core/formats/sound_handle.h"
#include "core/formats/text/text_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <mutex>
#include <utility>

namespace chatter {
namespace {

constexpr std::size_t mostFramesAtOnce = 1 << 16;

/// libsndfile's view of a file, or of the samples in it.
class SoundBytes {
public:
    explicit SoundBytes(const std::filesystem::path& path) : file_(path), range_{0, file_.size()} {}

    /// Null on failure, with the cause in `failure`. It must not outlive this.
    SoundHandle open(SF_INFO& format, std::string& failure) {
        static SF_VIRTUAL_IO calls{
            [](void* self) { return static_cast<sf_count_t>(of(self).range_.length); },
            [](sf_count_t offset, int whence, void* self) { return of(self).seek(offset, whence); },
            [](void* bytes, sf_count_t count, void* self) {
                return of(self).give(static_cast<char*>(bytes), count);
            },
            nullptr, [](void* self) { return of(self).position_; }};
        // libsndfile keeps the cause of a failed open in a global.
        static std::mutex opening;
        const std::scoped_lock lock(opening);
        position_ = 0;
        SoundHandle sound(sf_open_virtual(&calls, SFM_READ, &format, this));
        failure = sound ? "" : sf_strerror(nullptr);
        check();
        return sound;
    }

    void narrowTo(const SampleRange& range) { range_ = range; }
    [[nodiscard]] std::uint64_t position() const { return static_cast<std::uint64_t>(position_); }
    InputFile& file() { return file_; }

    /// Throws what a read has thrown, as that cannot pass through libsndfile.
    void check() const {
        if (failure_) {
            std::rethrow_exception(failure_);
        }
    }

private:
    static SoundBytes& of(void* self) { return *static_cast<SoundBytes*>(self); }

    sf_count_t seek(sf_count_t offset, int whence) {
        const auto length = static_cast<sf_count_t>(range_.length);
        const sf_count_t from = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? position_ : length;
        return position_ = from + std::clamp(offset, -from, length - from);
    }

    sf_count_t give(char* bytes, sf_count_t count) {
        try {
            file_.seek(range_.start + position());
            const std::string got =
                file_.read(std::min(static_cast<std::uint64_t>(count), range_.length - position()));
            position_ += static_cast<sf_count_t>(got.copy(bytes, got.size()));
            return std::ssize(got);
        } catch (...) {
            failure_ = std::current_exception();
            return 0;
        }
    }

    InputFile file_;
    SampleRange range_;
    sf_count_t position_ = 0;
    std::exception_ptr failure_;
};

/// 0 for a compressed format.
std::uint64_t sampleBytesOf(int format) {
    switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
    case SF_FORMAT_ULAW:
    case SF_FORMAT_ALAW:
        return 1;
    case SF_FORMAT_PCM_16:
        return 2;
    case SF_FORMAT_PCM_24:
        return 3;
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_FLOAT:
        return 4;
    case SF_FORMAT_DOUBLE:
        return 8;
    default:
        return 0;
    }
}

/// The largest positive sample of a whole-number format.
std::optional<double> fullScaleOf(int format) {
    const auto ofBits = [](int bits) { return 1.0 - std::ldexp(1.0, 1 - bits); };
    switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
        return ofBits(8);
    case SF_FORMAT_PCM_16:
    case SF_FORMAT_ALAC_16:
        return ofBits(16);
    case SF_FORMAT_PCM_24:
    case SF_FORMAT_ALAC_24:
        return ofBits(24);
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_ALAC_32:
        return ofBits(32);
    default:
        return std::nullopt;
    }
}

/// libsndfile shortens a cut-off file in silence. Only its log tells: "data : 96000 (should be 500)".
bool headerPromisesMore(SNDFILE* sound) {
    std::array<char, 8192> buffer{};
    sf_command(sound, SFC_GET_LOG_INFO, buffer.data(), static_cast<int>(buffer.size()));
    const std::string_view log(buffer.data());
    return std::ranges::any_of(std::array{"data : ", "SSND : ", "Data Size   : "}, [log](const char* chunk) {
        const std::size_t start = log.find(chunk);
        return start != std::string_view::npos && log.find("should be", start) < log.find('\n', start);
    });
}

/// libsndfile's code for it, or 0 if it cannot open the file.
int soundFormatOf(const std::filesystem::path& path) {
    SF_INFO format{};
    std::string failure;
    SoundBytes bytes(path);
    return bytes.open(format, failure) ? format.format : 0;
}

class SoundReader final : public Reader {
public:
    SoundReader(const std::filesystem::path& path, const ReadOptions& options)
        : name_(path.string()), bytes_(path) {
        open();
        if (std::cmp_greater(format_.channels, maxChannels)) {
            throw Error(
                fmt::format("{}: {} channels; at most {} can be read", name_, format_.channels, maxChannels));
        }
        cutShort_ = headerPromisesMore(sound_.get());
        info_.rateHz = settleRate(path, format_.samplerate, options, warnings_);
        readPastStatedEnd();
        if (format_.frames == 0) {
            throw Error(fmt::format("{}: the sound file holds no samples", name_));
        }
        for (int channel = 1; channel <= format_.channels; ++channel) {
            info_.channels.push_back(
                {.name = fmt::format("Channel {}", channel), .fullScale = fullScaleOf(format_.format)});
        }
    }

    [[nodiscard]] const StreamInfo& info() const override { return info_; }

    std::optional<Block> read(std::size_t maxFrames) override {
        if (ended_) {
            return std::nullopt;
        }
        const std::size_t channels = info_.channels.size();
        const std::size_t wanted = std::min(maxFrames, mostFramesAtOnce);
        interleaved_.resize(wanted * channels);
        const sf_count_t frames =
            sf_readf_double(sound_.get(), interleaved_.data(), static_cast<sf_count_t>(wanted));
        bytes_.check();
        if (frames <= 0) {
            end();
            return std::nullopt;
        }
        Block block(position_, channels, static_cast<std::size_t>(frames));
        for (std::size_t channel = 0; channel < channels; ++channel) {
            const auto samples = block.channel(channel);
            for (std::size_t frame = 0; frame < samples.size(); ++frame) {
                const double value = interleaved_[frame * channels + channel];
                samples[frame] =
                    std::isfinite(value) ? value : missingAt(position_ + static_cast<sf_count_t>(frame));
            }
        }
        position_ += frames;
        return block;
    }

    [[nodiscard]] double progress() const override {
        return ended_ ? 1.0
                      : std::min(1.0, static_cast<double>(position_) / static_cast<double>(format_.frames));
    }

    std::vector<std::string> takeWarnings() override { return std::exchange(warnings_, {}); }

private:
    void open() {
        std::string failure;
        sound_ = bytes_.open(format_, failure);
        if (!sound_) {
            throw Error(
                fmt::format("{}: the sound file is damaged ({}); copy or export it again", name_, failure));
        }
    }

    /// A compressed WAV file cannot be read past its stated end.
    void warnOfCodedRest() {
        InputFile& file = bytes_.file();
        file.rewind();
        const std::string head = file.read(1024);
        const std::size_t start = head.find("data") + 8;
        if (!head.starts_with("RIFF") || start < 8 || start > head.size()) {
            return;
        }
        const SampleRange stated{start, unsignedIn(head.substr(start - 4, 4), false)};
        if (const std::uint64_t length = trueLength(file, stated, 1); length > stated.length) {
            warnings_.push_back(
                fmt::format("{}: the header ends the sound at {:.3f} s, and the {} bytes after that are not "
                            "read; mend the file in a sound editor",
                            name_, timeOf(format_.frames), length - stated.length));
        }
    }

    void readPastStatedEnd() {
        constexpr std::array chunked{SF_FORMAT_WAV,  SF_FORMAT_WAVEX, SF_FORMAT_RF64, SF_FORMAT_W64,
                                     SF_FORMAT_AIFF, SF_FORMAT_CAF,   SF_FORMAT_AU};
        const std::uint64_t frameBytes =
            sampleBytesOf(format_.format) * static_cast<std::uint64_t>(format_.channels);
        if (std::ranges::count(chunked, format_.format & SF_FORMAT_TYPEMASK) == 0) {
            return;
        }
        if (frameBytes == 0) {
            return warnOfCodedRest();
        }
        sf_seek(sound_.get(), 0, SEEK_SET);
        const SampleRange stated{bytes_.position(), static_cast<std::uint64_t>(format_.frames) * frameBytes};
        const std::uint64_t length = trueLength(bytes_.file(), stated, frameBytes);
        if (length < stated.length + frameBytes) {
            return;
        }
        warnings_.push_back(
            fmt::format("{}: the header ends the sound at {:.3f} s, but the file goes on to {:.3f} s, as "
                        "when a recorder is interrupted or passes 4 GiB; all of it is read",
                        name_, timeOf(format_.frames), timeOf(static_cast<sf_count_t>(length / frameBytes))));
        const bool swapped = sf_command(sound_.get(), SFC_RAW_DATA_NEEDS_ENDSWAP, nullptr, 0) == SF_TRUE;
        const bool bigEndian = swapped != (std::endian::native == std::endian::big);
        format_.format = SF_FORMAT_RAW | (format_.format & SF_FORMAT_SUBMASK) |
                         (bigEndian ? SF_ENDIAN_BIG : SF_ENDIAN_LITTLE);
        sound_.reset();
        bytes_.narrowTo({stated.start, length});
        open();
        cutShort_ = false;
    }

    [[nodiscard]] double timeOf(sf_count_t index) const { return static_cast<double>(index) / info_.rateHz; }

    double missingAt(sf_count_t index) {
        if (!std::exchange(missingReported_, true)) {
            warnings_.push_back(
                fmt::format("{}: a sample at {:.3f} s is not a finite number; such samples are left out",
                            name_, timeOf(index)));
        }
        return std::numeric_limits<double>::quiet_NaN();
    }

    void end() {
        ended_ = true;
        // The length of a stream may be unknown.
        const bool lengthIsKnown = format_.frames != SF_COUNT_MAX;
        if (cutShort_ || (lengthIsKnown && position_ < format_.frames)) {
            warnings_.push_back(
                fmt::format("{}: the file is cut short or damaged at {:.3f} s; it is read up to there", name_,
                            timeOf(position_)));
        }
    }

    std::string name_;
    SoundBytes bytes_;
    SF_INFO format_{};
    SoundHandle sound_;
    StreamInfo info_;
    std::vector<double> interleaved_;
    std::vector<std::string> warnings_;
    sf_count_t position_ = 0;
    bool cutShort_ = false;
    bool missingReported_ = false;
    bool ended_ = false;
};

} // namespace

bool isWav(const std::filesystem::path& /*path*/, std::string_view head) {
    constexpr std::size_t kindOffset = 8;
    return (head.starts_with("RIFF") || head.starts_with("RIFX") || head.starts_with("RF64")) &&
           head.find("WAVE", kindOffset) == kindOffset;
}

bool isSound(const std::filesystem::path& path, std::string_view head) {
    if (isText(path, head) && !head.starts_with("NIST_1A")) {
        return false;
    }
    return head.starts_with("caff") || head.starts_with("FORM") || soundFormatOf(path) != 0;
}

std::unique_ptr<Reader> openSound(const std::filesystem::path& path, const ReadOptions& options) {
    const int format = soundFormatOf(path);
    if (format == 0) {
        try {
            return openMedia(path, options);
        } catch (const RateNeeded&) {
            throw;
        } catch (const Error&) {
            return std::make_unique<SoundReader>(path, options); // which names the damage better
        }
    }
    const int kind = format & SF_FORMAT_TYPEMASK;
    if (kind == SF_FORMAT_MPEG || kind == SF_FORMAT_OGG || kind == SF_FORMAT_FLAC) {
        return openMedia(path, options);
    }
    return std::make_unique<SoundReader>(path, options);
}

} // namespace chatter
