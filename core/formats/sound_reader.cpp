#include "core/formats/sound_reader.h"

#include "core/base/error.h"
#include "core/formats/sample_rate.h"
#include "core/formats/sound_handle.h"
#include "core/formats/text/text_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <mutex>
#include <utility>

namespace chatter {
namespace {

constexpr std::size_t mostFramesAtOnce = 1 << 16;

/// Null on failure, with the cause in `failure`.
SoundHandle openHandle(const std::filesystem::path& path, SF_INFO& format, std::string& failure) {
    // libsndfile keeps the cause of a failed open in a global.
    static std::mutex opening;
    const std::scoped_lock lock(opening);
    // An absolute path, because it takes the name "-" for the standard input.
    SoundHandle sound(sf_open(std::filesystem::absolute(path).string().c_str(), SFM_READ, &format));
    if (!sound) {
        failure = sf_strerror(nullptr);
    }
    return sound;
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

class SoundReader final : public Reader {
public:
    SoundReader(const std::filesystem::path& path, const ReadOptions& options) : name_(path.string()) {
        std::string failure;
        sound_ = openHandle(path, format_, failure);
        if (!sound_) {
            throw Error(
                fmt::format("{}: the sound file is damaged ({}); copy or export it again", name_, failure));
        }
        if (std::cmp_greater(format_.channels, maxChannels)) {
            throw Error(
                fmt::format("{}: {} channels; at most {} can be read", name_, format_.channels, maxChannels));
        }
        if (format_.frames == 0) {
            throw Error(fmt::format("{}: the sound file holds no samples", name_));
        }
        info_.rateHz = settleRate(path, format_.samplerate, options, warnings_);
        for (int channel = 1; channel <= format_.channels; ++channel) {
            info_.channels.push_back(
                {.name = fmt::format("Channel {}", channel), .fullScale = fullScaleOf(format_.format)});
        }
        cutShort_ = headerPromisesMore(sound_.get());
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
        // The length of an MP3 file is an estimate, and that of a stream may be unknown.
        const bool lengthIsKnown =
            (format_.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_MPEG && format_.frames != SF_COUNT_MAX;
        if (cutShort_ || (lengthIsKnown && position_ < format_.frames)) {
            warnings_.push_back(
                fmt::format("{}: the file is cut short or damaged at {:.3f} s; it is read up to there", name_,
                            timeOf(position_)));
        }
    }

    std::string name_;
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
    // The byte-order mark of UTF-16 text is also a valid start of an MPEG frame.
    if (isText(path, head) && !head.starts_with("NIST_1A")) {
        return false;
    }
    SF_INFO format{};
    std::string failure;
    return head.starts_with("fLaC") || openHandle(path, format, failure) != nullptr;
}

std::unique_ptr<Reader> openSound(const std::filesystem::path& path, const ReadOptions& options) {
    return std::make_unique<SoundReader>(path, options);
}

} // namespace chatter
