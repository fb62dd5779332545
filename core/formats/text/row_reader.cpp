#include "core/formats/text/row_reader.h"

#include "core/base/error.h"
#include "core/formats/text/cells.h"
#include "core/formats/text/short_number.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace chatter {
namespace {

constexpr double missingValue = std::numeric_limits<double>::quiet_NaN();
constexpr std::size_t nowhere = std::numeric_limits<std::size_t>::max();
constexpr std::size_t longestFooterLines = 100;
constexpr double secondsPerDay = 86'400.0;

} // namespace

RowReader::RowReader(LineReader& lines, const Layout& layout, std::vector<std::string>& warnings)
    : lines_(lines),
      layout_(layout),
      warnings_(warnings),
      values_(layout.channels.size() + 1, missingValue),
      plainMark_(layout.columns.front().decimalMark.value_or(usualDecimalMark(layout.separator))) {
    std::size_t channel = 0;
    for (const Column& column : layout.columns) {
        const bool used = column.role != ColumnRole::Ignored;
        places_.push_back(column.role == ColumnRole::Signal ? channel++
                          : used                            ? values_.size() - 1
                                                            : nowhere);
        neededCells_ = used ? places_.size() : neededCells_;
        if (column.role == ColumnRole::Clock || column.decimalMark != layout.columns.front().decimalMark) {
            plainMark_.reset();
        }
    }
    if (plainMark_ == layout.separator) {
        plainMark_.reset();
    }
    lines_.rewind();
}

bool RowReader::next() {
    while (const std::optional<std::string_view> line = ended_ ? std::nullopt : lines_.next()) {
        if (lines_.lineNumber() < layout_.firstRowLine) {
            continue;
        }
        const Outcome outcome = plainMark_ && readPlain(*line) ? Outcome::Row : readCarefully(*line);
        if (outcome == Outcome::Blank) {
            blankLine_ = blankLine_.value_or(lines_.lineNumber());
            continue;
        }
        if (outcome == Outcome::Unreadable) {
            endAtFooter();
            break;
        }
        if (outcome == Outcome::Short && lines_.atEnd()) {
            warnings_.push_back(lines_.at(lines_.lineNumber(), "the last row is cut short and is left out"));
            break;
        }
        if (outcome == Outcome::Short) {
            // Which of the cells is the absent one cannot be told.
            std::ranges::fill(values_, missingValue);
            noteMissing(fmt::format("the row has {} cells, not {}", cells_.size(), neededCells_));
        } else if (!problem_.empty()) {
            noteMissing(std::exchange(problem_, {}));
        }
        if (blankLine_) {
            noteBlankLines();
        }
        return true;
    }
    return finish();
}

/// The usual row, of finite numbers and nothing else, read in one sweep.
bool RowReader::readPlain(std::string_view line) {
    if (plainMark_ == ',') {
        if (line.find('.') != std::string_view::npos) {
            return false;
        }
        scratch_ = line;
        std::ranges::replace(scratch_, ',', '.');
        line = scratch_;
    }
    const char* position = line.data();
    const char* const end = position + line.size();
    const char separator = layout_.separator;
    for (const std::size_t place : places_) {
        while (position != end && *position == ' ') {
            ++position;
        }
        double value = 0.0;
        const auto [stop, failure] = readNumber(position, end, value);
        if (failure != std::errc{} || !std::isfinite(value) || (stop != end && *stop != separator)) {
            return false;
        }
        if (place != nowhere) {
            values_[place] = value;
        }
        position = stop == end ? end : stop + 1;
    }
    return position == end;
}

RowReader::Outcome RowReader::readCarefully(std::string_view line) {
    problem_.clear();
    splitCells(line, layout_.separator, cells_);
    // An empty pair of quotes is how a table of one column writes a missing value.
    const bool isBlank = std::ranges::all_of(cells_, &std::string_view::empty) && line != "\"\"";
    if (isBlank || commentIn(line)) {
        return Outcome::Blank;
    }
    for (std::size_t index = 0; index < cells_.size(); ++index) {
        if (index >= places_.size() && !cells_[index].empty()) {
            problem_ = fmt::format("the row has {} cells, but the table has {} columns", cells_.size(),
                                   places_.size());
            return Outcome::Unreadable;
        }
        if (index >= places_.size() || places_[index] == nowhere) {
            continue;
        }
        const std::optional<double> value = readCell(cells_[index], layout_.columns[index]);
        if (!value) {
            problem_ = fmt::format("{} in column {} {}", shown(cells_[index]), index + 1, problem_);
            return Outcome::Unreadable;
        }
        if (std::isnan(*value) && problem_.empty()) {
            problem_ = fmt::format("column {} has no finite value", index + 1);
        }
        values_[places_[index]] = *value;
    }
    if (layout_.hasTime && std::isnan(time())) {
        std::ranges::fill(values_, missingValue);
    }
    return cells_.size() < neededCells_ ? Outcome::Short : Outcome::Row;
}

std::optional<double> RowReader::readCell(std::string_view cell, const Column& column) {
    if (column.role == ColumnRole::Clock) {
        if (const std::optional<double> clock = clockIn(cell)) {
            clockOffset_ +=
                *clock < std::exchange(lastClock_, *clock) - secondsPerDay / 2 ? secondsPerDay : 0.0;
            return *clock + clockOffset_;
        }
    } else if (column.decimalMark) {
        if (const std::optional<double> value = numberIn(cell, *column.decimalMark)) {
            return value;
        }
    } else {
        const char usual = usualDecimalMark(layout_.separator);
        const char other = usual == '.' ? ',' : '.';
        const std::optional<double> value = numberIn(cell, usual);
        const std::optional<double> otherValue = numberIn(cell, other);
        if (value && otherValue && cell.find(other) != std::string_view::npos) {
            problem_ =
                fmt::format("could be {} or {}, so export without thousands separators", *value, *otherValue);
            return std::nullopt;
        }
        if (value || otherValue) {
            return value ? value : otherValue;
        }
    }
    const CellKind kind = kindOf(cell);
    if (kind == CellKind::Empty || kind == CellKind::Missing) {
        return missingValue;
    }
    problem_ = column.role == ColumnRole::Clock ? "is not a time of day"
               : kind == CellKind::Number       ? "has another decimal mark than the other rows"
                                                : "is not a number";
    return std::nullopt;
}

/// An unreadable line starts a footer if no row follows it. Else it is damage.
void RowReader::endAtFooter() {
    const std::size_t line = lines_.lineNumber();
    const std::string problem = problem_;
    bool damaged = line == layout_.firstRowLine;
    for (std::size_t count = 0; !damaged; ++count) {
        const std::optional<std::string_view> later = lines_.next();
        if (!later) {
            break;
        }
        damaged = count >= longestFooterLines || readCarefully(*later) == Outcome::Row;
    }
    if (damaged) {
        throw Error(lines_.at(line, problem + "; correct or remove the line, or export the file again"));
    }
    warnings_.push_back(lines_.at(line, problem + "; the recording ends before this line"));
}

void RowReader::noteBlankLines() {
    if (values_.size() == 2 && !layout_.hasTime && !std::exchange(blankReported_, true)) {
        warnings_.push_back(lines_.at(blankLine_.value_or(0),
                                      "lines without a number are skipped; if they stand "
                                      "for missing samples, write NaN in them"));
    }
    blankLine_.reset();
}

void RowReader::noteMissing(std::string_view cause) {
    lastMissingLine_ = lines_.lineNumber();
    if (++missingRows_ == 1) {
        warnings_.push_back(
            lines_.at(lastMissingLine_, fmt::format("{}; missing values are not analysed", cause)));
    }
    problem_.clear();
}

bool RowReader::finish() {
    if (!std::exchange(ended_, true) && missingRows_ > 1) {
        warnings_.push_back(lines_.at(lastMissingLine_,
                                      fmt::format("the last of {} rows with missing values", missingRows_)));
    }
    return false;
}

} // namespace chatter
