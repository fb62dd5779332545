#include "core/formats/wav_writer.h"

#include "core/base/error.h"
#include "core/formats/output_file.h"
#include "core/formats/sound_handle.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace chatter {
namespace {

class WavWriter final : public Writer {
public:
    WavWriter(const std::filesystem::path& path, const StreamInfo& stream)
        : file_(path), channels_(stream.channels.size()) {
        SF_INFO format{.samplerate = static_cast<int>(std::lround(stream.rateHz)),
                       .channels = static_cast<int>(channels_),
                       .format = SF_FORMAT_RF64 | SF_FORMAT_FLOAT};
        sound_.reset(sf_open_fd(file_.descriptor(), SFM_WRITE, &format, SF_FALSE));
        if (!sound_) {
            file_.fail(sf_strerror(nullptr));
        }
        // RF64 only past the 4 GB that plain WAV can hold.
        sf_command(sound_.get(), SFC_RF64_AUTO_DOWNGRADE, nullptr, SF_TRUE);
    }

    void write(const Block& block) override {
        markLost(block.firstIndex() - nextIndex_.value_or(block.firstIndex()));
        nextIndex_ = block.endIndex();
        std::vector<float> frames(block.frames() * channels_);
        for (std::size_t channel = 0; channel < channels_; ++channel) {
            const auto samples = block.channel(channel);
            for (std::size_t frame = 0; frame < samples.size(); ++frame) {
                frames[frame * channels_ + channel] = static_cast<float>(samples[frame]);
            }
        }
        append(frames);
    }

    void finish() override {
        if (const int failure = sf_close(sound_.release()); failure != 0) {
            file_.fail(sf_error_number(failure));
        }
        file_.commit();
    }

private:
    void markLost(std::int64_t frames) {
        constexpr std::int64_t framesAtOnce = 4096;
        for (; frames > 0; frames -= framesAtOnce) {
            append(std::vector(static_cast<std::size_t>(std::min(frames, framesAtOnce)) * channels_,
                               std::numeric_limits<float>::quiet_NaN()));
        }
    }

    void append(const std::vector<float>& samples) {
        const auto count = static_cast<sf_count_t>(samples.size());
        if (sf_write_float(sound_.get(), samples.data(), count) != count) {
            file_.fail(sf_strerror(sound_.get()));
        }
    }

    OutputFile file_;
    std::size_t channels_;
    SoundHandle sound_;
    std::optional<std::int64_t> nextIndex_;
};

} // namespace

std::unique_ptr<Writer> createWav(const std::filesystem::path& path, const StreamInfo& stream) {
    // No converter's clock is truer than this, so such rounding loses nothing.
    constexpr double clockTolerance = 1e-6;
    if (std::abs(std::round(stream.rateHz) / stream.rateHz - 1.0) > clockTolerance) {
        throw UsageError(fmt::format("{}: WAV holds only whole sample rates, not {:g} Hz; write a .csv file",
                                     path.string(), stream.rateHz));
    }
    return std::make_unique<WavWriter>(path, stream);
}

} // namespace chatter
