#include "core/formats/columns/column_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace chatter {
namespace {

constexpr std::int64_t columnFramesAtOnce = 8192;
constexpr std::size_t jumpsListed = 5;

class ColumnReader final : public Reader {
public:
    ColumnReader(const std::filesystem::path& path, ChosenGroup chosen, std::vector<ColumnSource> columns,
                 ColumnSource sampleNumbers, std::vector<std::string> warnings)
        : name_(path.string()),
          chosen_(std::move(chosen)),
          columns_(std::move(columns)),
          sampleNumbers_(std::move(sampleNumbers)),
          warnings_(std::move(warnings)) {}

    [[nodiscard]] const StreamInfo& info() const override { return chosen_.group.stream; }
    [[nodiscard]] std::vector<ChannelGroup> groups() const override { return chosen_.all; }
    std::vector<std::string> takeWarnings() override { return std::exchange(warnings_, {}); }

    [[nodiscard]] double progress() const override {
        return static_cast<double>(given_) / static_cast<double>(chosen_.group.frames);
    }

    std::optional<Block> read(std::size_t maxFrames) override {
        if (given_ == chosen_.group.frames) {
            return std::nullopt;
        }
        if (used_ == held_.frames()) {
            refill();
        }
        const std::size_t most = std::clamp<std::size_t>(maxFrames, 1, held_.frames() - used_);
        std::size_t frames = sampleNumbers_ ? 1 : most;
        while (frames < most && numbers_[used_ + frames] == numbers_[used_] + static_cast<double>(frames)) {
            ++frames;
        }
        Block block(sampleNumbers_ ? std::llround(numbers_[used_]) : given_, columns_.size(), frames);
        for (std::size_t channel = 0; channel < columns_.size(); ++channel) {
            std::ranges::copy(held_.channel(channel).subspan(used_, frames), block.channel(channel).begin());
        }
        noteJump(block.firstIndex() - std::exchange(nextIndex_, block.endIndex()));
        used_ += frames;
        given_ += static_cast<std::int64_t>(frames);
        return block;
    }

private:
    void refill() {
        Block block(0, columns_.size(),
                    static_cast<std::size_t>(std::min(columnFramesAtOnce, chosen_.group.frames - given_)));
        for (std::size_t channel = 0; channel < columns_.size(); ++channel) {
            columns_[channel](block.channel(channel));
            markMissing(block.channel(channel), info().channels[channel].name);
        }
        if (sampleNumbers_) {
            numbers_.resize(block.frames());
            sampleNumbers_(numbers_);
        }
        held_ = std::move(block);
        used_ = 0;
    }

    void markMissing(std::span<double> samples, const std::string& channel) {
        for (std::size_t index = 0; index < samples.size(); ++index) {
            if (std::isfinite(samples[index])) {
                continue;
            }
            samples[index] = std::numeric_limits<double>::quiet_NaN();
            if (!std::exchange(missingReported_, true)) {
                warnings_.push_back(fmt::format(
                    "{}, sample {} of \"{}\": the value is missing or not finite; such are not analysed",
                    name_, static_cast<std::size_t>(given_) + index + 1, channel));
            }
        }
    }

    void noteJump(std::int64_t lost) {
        if (lost > 0 && ++jumps_ <= jumpsListed) {
            warnings_.push_back(
                fmt::format("{}, sample {}: a jump in time: {:g} s of signal is missing before it{}", name_,
                            given_ + 1, static_cast<double>(lost) / info().rateHz,
                            jumps_ == jumpsListed ? "; further jumps are not listed" : ""));
        }
    }

    std::string name_;
    ChosenGroup chosen_;
    std::vector<ColumnSource> columns_;
    ColumnSource sampleNumbers_;
    std::vector<std::string> warnings_;
    Block held_;
    std::vector<double> numbers_; ///< of the frames held
    std::size_t used_ = 0;        ///< of the frames held
    std::int64_t given_ = 0;
    std::int64_t nextIndex_ = 0;
    std::size_t jumps_ = 0;
    bool missingReported_ = false;
};

} // namespace

std::unique_ptr<Reader> readColumns(const std::filesystem::path& path, ChosenGroup chosen,
                                    std::vector<ColumnSource> columns, ColumnSource sampleNumbers,
                                    std::vector<std::string> warnings) {
    if (chosen.group.stream.rateHz == 1.0) {
        warnings.push_back(fmt::format("{}: the sample rate is 1 Hz, which programs also write when they "
                                       "know none; if it is wrong, give the true rate",
                                       path.string()));
    }
    return std::make_unique<ColumnReader>(path, std::move(chosen), std::move(columns),
                                          std::move(sampleNumbers), std::move(warnings));
}

std::vector<ColumnSource> sharedColumns(std::size_t count,
                                        std::function<void(std::span<std::vector<double>>)> more) {
    const auto queues = std::make_shared<std::vector<std::vector<double>>>(count);
    const auto refill = std::make_shared<decltype(more)>(std::move(more));
    std::vector<ColumnSource> columns;
    for (std::size_t index = 0; index < count; ++index) {
        columns.emplace_back([queues, refill, index](std::span<double> values) {
            std::vector<double>& queue = (*queues)[index];
            while (queue.size() < values.size()) {
                (*refill)(*queues);
            }
            std::copy_n(queue.begin(), values.size(), values.begin());
            queue.erase(queue.begin(), queue.begin() + std::ssize(values));
        });
    }
    return columns;
}

} // namespace chatter
