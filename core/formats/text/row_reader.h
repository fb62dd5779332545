// Turns the lines of a text file into rows of numbers.
#pragma once

#include "core/formats/text/layout.h"

namespace chatter {

class RowReader {
public:
    /// Starts at the first row, rewinding `lines`. All three arguments must outlive this.
    RowReader(LineReader& lines, const Layout& layout, std::vector<std::string>& warnings);

    /// Moves to the next row; false at the end. Throws Error for a row that cannot be read.
    bool next();

    /// In the time column's own unit; NaN if missing.
    [[nodiscard]] double time() const { return values_.back(); }
    /// In the speed column's own unit; NaN if missing.
    [[nodiscard]] double speed() const { return values_[layout_.channels.size()]; }
    /// One for each channel; NaN if missing.
    [[nodiscard]] std::span<const double> samples() const {
        return std::span(values_).first(layout_.channels.size());
    }

private:
    enum class Outcome { Row, Blank, Short, Message, Unreadable };

    bool readPlain(std::string_view line);
    Outcome readCarefully(std::string_view line);
    std::optional<double> readCell(std::string_view cell, const Column& column);
    Outcome judgeLength();
    [[nodiscard]] bool isMessage() const;
    [[nodiscard]] bool usesNoCell() const;
    void settleTime();
    void endAtFooter();
    void noteMessage(std::string_view line);
    void noteBlankLines();
    void noteMissing(std::string_view cause);
    bool finish();

    LineReader& lines_;
    const Layout& layout_;
    std::vector<std::string>& warnings_;
    std::vector<double> values_;      ///< the channels, the speed, repeated times, then the time
    std::vector<std::size_t> places_; ///< of each column in values_
    std::size_t neededCells_ = 0;
    std::optional<char> plainMark_; ///< nothing if the rows are not plain numbers with one decimal mark
    std::vector<std::string_view> cells_;
    std::string scratch_;
    std::string problem_; ///< with the line just read
    std::size_t missingRows_ = 0;
    std::size_t lastMissingLine_ = 0;
    std::optional<std::size_t> blankLine_;
    bool blankReported_ = false;
    std::size_t messages_ = 0;
    std::size_t lastMessageLine_ = 0;
    bool sideCellReported_ = false;
    bool otherTimeReported_ = false;
    bool timeIsClock_ = false;
    double lastTime_ = 0.0;
    double timeOffset_ = 0.0; ///< for each midnight, and each time that a counter has run over
    bool ended_ = false;
};

} // namespace chatter
