#include "core/formats/text/text_reader.h"

#include "core/base/error.h"
#include "core/formats/sample_rate.h"
#include "core/formats/text/row_reader.h"
#include "core/formats/text/time_survey.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace chatter {
namespace {

constexpr std::size_t mostRowsAtOnce = 16'384;
constexpr std::size_t timeJumpsListed = 5;

class TextReader final : public Reader {
public:
    TextReader(const std::filesystem::path& path, const ReadOptions& options)
        : lines_(path),
          layout_(findLayout(lines_, warnings_)),
          survey_(surveyTime(lines_, layout_)),
          rows_(lines_, layout_, warnings_) {
        if (!layout_.hasTime && !survey_.rateHz && !options.rateHz && !warnings_.empty()) {
            // The column that was left out may have been meant as the time.
            throw RateNeeded(warnings_.front() + "; no column gives the time");
        }
        if (!survey_.doubt.empty() && !options.rateHz) {
            if (!survey_.rateHz) {
                throw RateNeeded(survey_.doubt);
            }
            warnings_.push_back(survey_.doubt);
        }
        info_ = {settleRate(path, survey_.rateHz, options, warnings_), layout_.channels};
        if (survey_.pace) {
            axis_.emplace(*survey_.pace);
        }
    }

    [[nodiscard]] const StreamInfo& info() const override { return info_; }

    std::optional<Block> read(std::size_t maxFrames) override {
        if (!rowWaits_ && !nextRow()) {
            return std::nullopt;
        }
        Block block(rowIndex_, info_.channels.size(), std::clamp<std::size_t>(maxFrames, 1, mostRowsAtOnce));
        std::size_t frames = 0;
        do {
            const std::span<const double> samples = rows_.samples();
            for (std::size_t channel = 0; channel < samples.size(); ++channel) {
                block.channel(channel)[frames] = samples[channel];
            }
            rowWaits_ = false;
            if (++frames == block.frames()) {
                return block;
            }
        } while (nextRow() && rowIndex_ == block.firstIndex() + static_cast<std::int64_t>(frames));
        return block.slice(0, frames);
    }

    [[nodiscard]] double progress() const override { return lines_.progress(); }

    std::vector<std::string> takeWarnings() override { return std::exchange(warnings_, {}); }

    [[nodiscard]] std::vector<std::string> leftOutColumns() const override { return layout_.leftOut; }

private:
    [[nodiscard]] std::string here(std::string_view text) const {
        return lines_.at(lines_.lineNumber(), text);
    }

    bool nextRow() {
        rowWaits_ = rows_.next();
        if (!rowWaits_) {
            if (jumps_ > timeJumpsListed) {
                warnings_.push_back(
                    here(fmt::format("{} jumps in time in all up to here", std::exchange(jumps_, 0))));
            }
            return false;
        }
        const TimeAxis::Step step = axis_ ? axis_->advance(rows_.time()) : TimeAxis::Step{};
        rowIndex_ += 1 + step.lost;
        if (step.lost > 0 && ++jumps_ <= timeJumpsListed) {
            warnings_.push_back(
                here(fmt::format("a jump in time: {:g} s of signal is missing before this row",
                                 static_cast<double>(step.lost) / info_.rateHz)));
        }
        if (step.fault != TimeAxis::Fault::None) {
            report(step.fault);
        }
        return true;
    }

    void report(TimeAxis::Fault fault) {
        if (const auto cause = causeOf(fault)) {
            throw Error(here(*cause));
        }
        if (!std::exchange(repeatReported_, true)) {
            warnings_.push_back(here("the rows before this one repeat a time; each is read as a sample"));
        }
    }

    std::vector<std::string> warnings_;
    LineReader lines_;
    Layout layout_;
    TimeSurvey survey_;
    RowReader rows_;
    StreamInfo info_;
    std::optional<TimeAxis> axis_;
    std::int64_t rowIndex_ = -1;
    bool rowWaits_ = false; ///< the current row is read, but not yet in a block
    std::size_t jumps_ = 0;
    bool repeatReported_ = false;
};

} // namespace

bool isText(const std::filesystem::path& /*path*/, std::string_view head) {
    const Encoding encoding = detectEncoding(head);
    head.remove_prefix(encoding.markBytes);
    std::string text =
        encoding.wideName != nullptr ? Decoder(encoding.wideName).decode(head) : std::string(head);
    text.erase(text.find_last_not_of(std::string_view("\0\x1A", 2)) + 1);
    return !text.empty() && std::ranges::none_of(text, [](unsigned char letter) {
        return letter < '\t' || (letter > '\r' && letter < ' ');
    });
}

std::unique_ptr<Reader> openText(const std::filesystem::path& path, const ReadOptions& options) {
    return std::make_unique<TextReader>(path, options);
}

} // namespace chatter
