#include "core/formats/text/table_reader.h"

#include "core/base/error.h"
#include "core/formats/sample_rate.h"
#include "core/formats/text/row_reader.h"
#include "core/formats/text/speed_column.h"
#include "core/formats/text/time_survey.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace chatter {
namespace {

constexpr std::size_t mostRowsAtOnce = 16'384;
constexpr std::size_t timeJumpsListed = 5;

/// Rows with their sample numbers. The arguments must outlive it.
class NumberedRows {
public:
    NumberedRows(LineReader& lines, const Layout& layout, const TimeSurvey& survey, double rateHz,
                 std::vector<std::string>& warnings)
        : lines_(lines),
          warnings_(warnings),
          rows_(lines, layout, warnings),
          knownJumps_(survey.jumps),
          rateHz_(rateHz) {
        if (survey.pace) {
            axis_.emplace(*survey.pace);
        }
    }

    bool next() {
        if (!rows_.next()) {
            if (jumps_ > timeJumpsListed) {
                warnings_.push_back(
                    here(fmt::format("{} jumps in time in all up to here", std::exchange(jumps_, 0))));
            }
            return false;
        }
        TimeAxis::Step step = axis_ ? axis_->advance(rows_.time()) : TimeAxis::Step{};
        for (++row_; !knownJumps_.empty() && knownJumps_.front().row <= row_;
             knownJumps_ = knownJumps_.subspan(1)) {
            step.lost += knownJumps_.front().lost;
        }
        index_ += 1 + step.lost;
        if (step.lost > 0 && ++jumps_ <= timeJumpsListed) {
            warnings_.push_back(
                here(fmt::format("a jump in time: {:g} s of signal is missing before this row",
                                 static_cast<double>(step.lost) / rateHz_)));
        }
        if (step.fault != TimeAxis::Fault::None) {
            report(step.fault);
        }
        return true;
    }

    [[nodiscard]] const RowReader& row() const { return rows_; }
    [[nodiscard]] std::int64_t index() const { return index_; }

private:
    [[nodiscard]] std::string here(std::string_view text) const {
        return lines_.at(lines_.lineNumber(), text);
    }

    void report(TimeAxis::Fault fault) {
        if (const auto cause = causeOf(fault)) {
            throw RateNeeded(here(*cause + std::string(timeFaultRemedy)));
        }
        if (!std::exchange(repeatReported_, true)) {
            warnings_.push_back(here("the rows before this one repeat a time; each is read as a sample"));
        }
    }

    const LineReader& lines_;
    std::vector<std::string>& warnings_;
    RowReader rows_;
    std::optional<TimeAxis> axis_;
    std::span<const TimeJump> knownJumps_;
    double rateHz_;
    std::int64_t row_ = -1;
    std::int64_t index_ = -1;
    std::size_t jumps_ = 0;
    bool repeatReported_ = false;
};

class TableReader final : public Reader {
public:
    TableReader(const TableSource& source, Layout layout, const ReadOptions& options,
                std::vector<std::string> warnings, std::vector<ChannelGroup> groups)
        : warnings_(std::move(warnings)),
          groups_(std::move(groups)),
          lines_(source),
          layout_(std::move(layout)) {
        layout_.forgivesTime = options.rateHz.has_value();
        survey_ = surveyTime(lines_, layout_);
        weighSurvey(options.rateHz.has_value());
        info_ = {settleRate(source.name(), survey_.rateHz, options, warnings_), layout_.channels};
        if (layout_.rpmPerSpeed) {
            readSpeeds(*layout_.rpmPerSpeed);
        }
        rows_ = std::make_unique<NumberedRows>(lines_, layout_, survey_, info_.rateHz, warnings_);
    }

    [[nodiscard]] const StreamInfo& info() const override { return info_; }

    std::optional<Block> read(std::size_t maxFrames) override {
        if (!rowWaits_ && !rows_->next()) {
            return std::nullopt;
        }
        Block block(rows_->index(), info_.channels.size(),
                    std::clamp<std::size_t>(maxFrames, 1, mostRowsAtOnce));
        std::size_t frames = 0;
        do {
            const std::span<const double> samples = rows_->row().samples();
            for (std::size_t channel = 0; channel < samples.size(); ++channel) {
                block.channel(channel)[frames] = samples[channel];
            }
            rowWaits_ = false;
            if (++frames == block.frames()) {
                return block;
            }
            rowWaits_ = rows_->next();
        } while (rowWaits_ && rows_->index() == block.firstIndex() + static_cast<std::int64_t>(frames));
        return block.slice(0, frames);
    }

    [[nodiscard]] double progress() const override { return lines_.progress(); }
    std::vector<std::string> takeWarnings() override { return std::exchange(warnings_, {}); }
    [[nodiscard]] std::vector<std::string> leftOutColumns() const override { return layout_.leftOut; }
    [[nodiscard]] std::vector<ChannelGroup> groups() const override { return groups_; }
    [[nodiscard]] std::vector<SpeedChange> speeds() const override { return speeds_; }

private:
    void weighSurvey(bool rateIsGiven) {
        if (rateIsGiven && !survey_.fault.empty()) {
            warnings_.push_back(survey_.fault + std::string(timeIsIgnored));
            layout_.ignoreTime();
            survey_ = {.rateHz = layout_.statedRateHz};
        }
        if (!rateIsGiven && !layout_.hasTime && !survey_.rateHz && !layout_.leftOut.empty()) {
            // The column that was left out may have been meant as the time.
            throw RateNeeded(warnings_.front() + "; no column gives the time");
        }
        if (!rateIsGiven && !survey_.doubt.empty()) {
            if (!survey_.rateHz) {
                throw RateNeeded(survey_.doubt);
            }
            warnings_.push_back(survey_.doubt);
        }
        if (!survey_.note.empty()) {
            warnings_.push_back(survey_.note);
        }
    }

    void readSpeeds(double rpmPerUnit) {
        std::vector<std::string> reportedLater;
        SpeedColumn column(info_.rateHz);
        for (NumberedRows rows(lines_, layout_, survey_, info_.rateHz, reportedLater); rows.next();) {
            column.add(rows.index(), rpmPerUnit * rows.row().speed());
        }
        speeds_ = column.finish();
    }

    std::vector<std::string> warnings_;
    std::vector<ChannelGroup> groups_;
    LineReader lines_;
    Layout layout_;
    TimeSurvey survey_;
    StreamInfo info_;
    std::vector<SpeedChange> speeds_;
    std::unique_ptr<NumberedRows> rows_;
    bool rowWaits_ = false; ///< the current row is read, but not yet in a block
};

} // namespace

std::unique_ptr<Reader> readTable(const TableSource& source, Layout layout, const ReadOptions& options,
                                  std::vector<std::string> warnings, std::vector<ChannelGroup> groups) {
    return std::make_unique<TableReader>(source, std::move(layout), options, std::move(warnings),
                                         std::move(groups));
}

void measureTable(const TableSource& source, const Layout& layout, ChannelGroup& group) {
    LineReader lines(source);
    std::vector<std::string> reportedLater;
    try {
        for (RowReader rows(lines, layout, reportedLater); rows.next();) {
            ++group.frames;
        }
        group.stream.rateHz = surveyTime(lines, layout).rateHz.value_or(0.0);
    } catch (const Error&) {
        group.stream.rateHz = layout.statedRateHz.value_or(0.0);
    }
}

} // namespace chatter
