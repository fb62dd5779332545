#include "core/formats/text/row_reader.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/text/cells.h"
#include "core/formats/text/clock_text.h"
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
constexpr std::size_t messagesListed = 5;

/// What to add to a time that has fallen because its counter has run over; else 0.
double overflowBetween(double last, double time) {
    constexpr double full32 = 4'294'967'296.0;
    const bool isWhole = last == std::floor(last) && time == std::floor(time);
    // The last two are 32 bits of microseconds, printed as milliseconds and as seconds.
    for (const double range : {256.0, 65'536.0, 16'777'216.0, full32, full32 / 1e3, full32 / 1e6}) {
        const double step = time + range - last;
        if (last < range && step > 0.0 && step <= std::min(range / 64.0, 1e7) &&
            (isWhole || range != std::floor(range))) {
            return range;
        }
    }
    return 0.0;
}

bool holdsWord(std::string_view cell) {
    constexpr std::ptrdiff_t shortestWord = 3;
    const auto isLetter = [](unsigned char letter, int) { return letter >= 'A'; };
    return kindOf(cell) == CellKind::Text &&
           std::search_n(cell.begin(), cell.end(), shortestWord, 0, isLetter) != cell.end();
}

} // namespace

RowReader::RowReader(LineReader& lines, const Layout& layout, std::vector<std::string>& warnings)
    : lines_(lines),
      layout_(layout),
      warnings_(warnings),
      values_(layout.channels.size() + 2 +
                  static_cast<std::size_t>(
                      std::ranges::count(layout.columns, ColumnRole::SameTime, &Column::role)),
              missingValue),
      plainMark_(layout.columns.front().decimalMark.value_or(usualDecimalMark(layout.separator))) {
    std::size_t channel = 0;
    std::size_t repeat = layout.channels.size() + 1;
    for (const Column& column : layout.columns) {
        switch (column.role) {
        case ColumnRole::Signal:
            places_.push_back(channel++);
            break;
        case ColumnRole::Speed:
            places_.push_back(layout.channels.size());
            break;
        case ColumnRole::SameTime:
            places_.push_back(repeat++);
            break;
        case ColumnRole::Time:
            places_.push_back(values_.size() - 1);
            timeIsClock_ = column.isClock;
            break;
        case ColumnRole::Ignored:
            places_.push_back(nowhere);
        }
        neededCells_ = places_.back() != nowhere ? places_.size() : neededCells_;
        if (column.isClock || column.decimalMark != layout.columns.front().decimalMark) {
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
        if (outcome == Outcome::Message) {
            noteMessage(*line);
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
        if (layout_.hasTime) {
            settleTime();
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
    if (isBlank || commentIn(line) || (layout_.isOneOfSeveral && usesNoCell())) {
        return Outcome::Blank;
    }
    for (std::size_t index = 0; index < std::min(cells_.size(), places_.size()); ++index) {
        const Column& column = layout_.columns[index];
        if (places_[index] == nowhere) {
            continue;
        }
        std::optional<double> value = readCell(cells_[index], column);
        if (!value && column.role == ColumnRole::Time && layout_.forgivesTime && !isMessage()) {
            value = missingValue;
            problem_.clear();
        }
        if (!value) {
            problem_ = fmt::format("{} in column {} {}", shown(cells_[index]), index + 1, problem_);
            return isMessage() ? Outcome::Message : Outcome::Unreadable;
        }
        // A speed is often logged less often than the sensors.
        if (std::isnan(*value) && problem_.empty() && column.role != ColumnRole::Speed) {
            problem_ = fmt::format("column {} has no finite value", index + 1);
        }
        values_[places_[index]] = *value;
    }
    return judgeLength();
}

RowReader::Outcome RowReader::judgeLength() {
    const auto beyond = std::span(cells_).subspan(std::min(cells_.size(), places_.size()));
    if (std::ranges::all_of(beyond, &std::string_view::empty)) {
        return cells_.size() < neededCells_ ? Outcome::Short : Outcome::Row;
    }
    if (!lines_.isSheet()) {
        problem_ =
            fmt::format("the row has {} cells, but the table has {} columns", cells_.size(), places_.size());
        return isMessage() ? Outcome::Message : Outcome::Unreadable;
    }
    if (!std::exchange(sideCellReported_, true)) {
        warnings_.push_back(
            lines_.at(lines_.lineNumber(),
                      fmt::format("cells to the right of column {} are left out", places_.size())));
    }
    return Outcome::Row;
}

bool RowReader::usesNoCell() const {
    for (std::size_t index = 0; index < std::min(cells_.size(), places_.size()); ++index) {
        if (places_[index] != nowhere && !cells_[index].empty()) {
            return false;
        }
    }
    return true;
}

/// Whether the line is a logger's message rather than a row with a damaged cell.
bool RowReader::isMessage() const {
    std::size_t wanted = 0;
    std::size_t numbers = 0;
    std::size_t words = 0;
    for (std::size_t index = 0; index < std::max(cells_.size(), places_.size()); ++index) {
        const std::string_view cell = index < cells_.size() ? cells_[index] : std::string_view();
        const bool isColumn = index < places_.size();
        if (isColumn && places_[index] != nowhere && !layout_.columns[index].isClock) {
            ++wanted;
            numbers += kindOf(cell) == CellKind::Number ? 1U : 0U;
        }
        words += (!isColumn || places_[index] != nowhere) && holdsWord(cell) ? 1U : 0U;
    }
    if (words == 0 || lines_.lineNumber() == layout_.firstRowLine) {
        return false;
    }
    if (cells_.size() != places_.size()) {
        return words >= numbers;
    }
    if (places_.size() > 1) {
        return numbers == 0 && (wanted > 1 || layout_.columns.front().isClock);
    }
    // A table of one column has no shape to go by.
    const std::string cell = lowerCase(cells_.front());
    return cell.find_first_of(" :!") != std::string::npos ||
           isAmong(cell, "overrun|overflow|underrun|ready|start|stop|done");
}

void RowReader::settleTime() {
    double& time = values_.back();
    for (const double other :
         std::span(values_).first(values_.size() - 1).subspan(layout_.channels.size() + 1)) {
        time = std::isnan(time) ? other : time;
        if (std::abs(other - time) > layout_.sameTimeSlack && !std::exchange(otherTimeReported_, true)) {
            warnings_.push_back(lines_.at(lines_.lineNumber(),
                                          "the time columns differ from here on; all channels "
                                          "take their time from the first"));
        }
    }
    if (std::isnan(time)) {
        std::ranges::fill(values_, missingValue);
        return;
    }
    if (const double last = std::exchange(lastTime_, time); time < last) {
        const bool passesMidnight = time < last - secondsPerDay / 2;
        timeOffset_ += !timeIsClock_ ? overflowBetween(last, time) : passesMidnight ? secondsPerDay : 0.0;
    }
    time += timeOffset_;
}

std::optional<double> RowReader::readCell(std::string_view cell, const Column& column) {
    if (column.isClock) {
        if (const std::optional<double> clock = clockIn(cell)) {
            return clock;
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
    if (kind == CellKind::Empty || (kind == CellKind::Missing && !isFailedFormula(cell))) {
        return missingValue;
    }
    problem_ = column.isClock             ? "is not a time of day"
               : kind == CellKind::Number ? "has another decimal mark than the other rows"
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

void RowReader::noteMessage(std::string_view line) {
    lastMessageLine_ = lines_.lineNumber();
    if (++messages_ <= messagesListed) {
        warnings_.push_back(lines_.at(
            lastMessageLine_,
            fmt::format("{} is no row of numbers and is skipped{}", shown(trimmed(line)),
                        layout_.hasTime ? "" : "; with no time column, samples lost here cannot be seen")));
    }
    problem_.clear();
}

void RowReader::noteBlankLines() {
    if (places_.size() == 1 && !std::exchange(blankReported_, true)) {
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
    if (std::exchange(ended_, true)) {
        return false;
    }
    if (messages_ > messagesListed) {
        warnings_.push_back(
            lines_.at(lastMessageLine_, fmt::format("the last of {} lines that are skipped", messages_)));
    }
    if (missingRows_ > 1) {
        warnings_.push_back(lines_.at(lastMissingLine_,
                                      fmt::format("the last of {} rows with missing values", missingRows_)));
    }
    return false;
}

} // namespace chatter
