// The rows of a LabVIEW measurement file, each under the header of its segment.
#pragma once

#include "core/formats/text/line_reader.h"
#include "core/signal/block.h"

#include <map>

namespace chatter::lvm {

struct Column {
    std::size_t cell = 0;
    std::optional<std::size_t> timeCell;
    Channel channel;
    std::string interval;   ///< Delta_X as printed
    std::size_t packet = 0; ///< the samples written at a time; 0 if not stated
    bool isSpectrum = false;
    std::optional<double> clock; ///< of the segment's start, in seconds since midnight
    std::optional<double> start; ///< X0
};

/// With either decimal mark: the format has no thousands, and its Decimal_Separator is not always there.
std::optional<double> numberOf(std::string_view cell);

class Rows {
public:
    explicit Rows(const std::filesystem::path& path);

    /// Moves to the next row; false at the end. Throws Error on damage.
    bool next();

    [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
    [[nodiscard]] bool startsSegment() const { return row_ == 1; }
    /// False where a slower channel's cell is empty only because the others go on.
    [[nodiscard]] bool hasSample(const Column& column) const;
    [[nodiscard]] std::string_view text(std::size_t cell) const {
        return cell < cells_.size() ? cells_[cell] : std::string_view();
    }
    /// NaN if missing. Throws Error for a word.
    [[nodiscard]] double value(std::size_t cell) const;

    /// "FILE, line N: TEXT" for the current line.
    [[nodiscard]] std::string here(std::string_view text) const {
        return lines_.at(lines_.lineNumber(), text);
    }
    /// With its place, if the end has been reached and the file is cut short.
    [[nodiscard]] std::optional<std::string> truncation() const;

private:
    bool takeAsHeader();
    void readNames();
    [[nodiscard]] std::string stated(const std::string& tag, std::size_t cell) const;
    [[nodiscard]] bool isCut() const;

    LineReader lines_;
    bool endsInBreak_ = true;
    char separator_ = '\t';
    std::vector<std::string_view> cells_;
    std::map<std::string, std::vector<std::string>> tags_;
    std::vector<Column> columns_;
    std::size_t packet_ = 0; ///< the longest of the columns'
    std::size_t row_ = 0;    ///< in the segment, from 1
    std::string lastValue_;  ///< of the row before, as printed
    bool inHeader_ = true;
    bool headerEnded_ = false;
    bool inSpecial_ = false;
    bool cut_ = false;
};

} // namespace chatter::lvm
