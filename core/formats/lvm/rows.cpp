#include "core/formats/lvm/rows.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/text/cells.h"
#include "core/formats/text/clock_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace chatter::lvm {
namespace {

constexpr std::size_t npos = std::string_view::npos;

/// LabVIEW writes a separator or line break in a text as a backslash and its code.
std::string unescaped(std::string_view cell) {
    std::string text = toUtf8(cell);
    for (const auto& [code, letter] : {std::pair{"\\2C", ","}, {"\\09", " "}, {"\\0A", " "}, {"\\0D", ""}}) {
        for (std::size_t found = text.find(code); found != npos; found = text.find(code, found)) {
            text.replace(found, 3, letter);
        }
    }
    return text;
}

bool startsHeader(std::string_view tag) {
    constexpr std::array starts{"LabVIEW Measurement", "Channels", "Notes", "Test_", "UUT_", "X_Value"};
    return std::ranges::any_of(starts, [tag](const char* start) { return tag.starts_with(start); });
}

bool endsInBreak(const std::filesystem::path& path) {
    constexpr std::uintmax_t widestLetter = 4;
    InputFile file(path);
    file.seek(file.size() - std::min(file.size(), widestLetter));
    std::string tail = file.read(widestLetter);
    std::erase(tail, '\0');
    return tail.ends_with('\n') || tail.ends_with('\r') || tail.ends_with('\x1A');
}

std::size_t fractionLength(std::string_view number) {
    return number.size() - std::min(number.find_first_of(".,"), number.size());
}

} // namespace

std::optional<double> numberOf(std::string_view cell) {
    double value = 0.0;
    const auto [stop, failure] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
    if (failure == std::errc{} && stop == cell.data() + cell.size() && std::isfinite(value)) {
        return value;
    }
    return numberIn(cell, cell.find('.') == npos ? ',' : '.');
}

Rows::Rows(const std::filesystem::path& path) : lines_(TableSource{path}), endsInBreak_(endsInBreak(path)) {
    constexpr std::size_t linesWithClues = 4;
    for (auto line = lines_.next(); line && lines_.lineNumber() <= linesWithClues; line = lines_.next()) {
        if (const std::size_t found = line->find_first_of("\t,;"); found != npos) {
            separator_ = (*line)[found];
            break;
        }
    }
    lines_.rewind();
}

bool Rows::next() {
    while (const std::optional<std::string_view> line = lines_.next()) {
        splitCells(*line, separator_, cells_);
        if (std::ranges::all_of(cells_, &std::string_view::empty) || takeAsHeader()) {
            continue;
        }
        if (isCut()) {
            cut_ = true;
            return false;
        }
        ++row_;
        lastValue_ = text(columns_.back().cell);
        return true;
    }
    if (columns_.empty()) {
        throw Error(here("the header never ends: the row of names, which starts with X_Value, is missing"));
    }
    return false;
}

/// An editor may drop the last line break, so the row must also look shorter than the one before.
bool Rows::isCut() const {
    if (endsInBreak_ || !lines_.atEnd() || cells_.size() > columns_.back().cell + 1) {
        return false;
    }
    const std::string_view last = text(columns_.back().cell);
    return !numberOf(last) || fractionLength(last) < fractionLength(lastValue_);
}

bool Rows::takeAsHeader() {
    const std::string_view tag = cells_.front();
    if (inSpecial_ || tag == "***Start_Special***") {
        inSpecial_ = tag != "***End_Special***";
        return true;
    }
    if (!inHeader_ && (tag.empty() || tag.front() <= '9' || !startsHeader(tag))) {
        return false;
    }
    inHeader_ = true;
    if (tag == "X_Value") {
        readNames();
    } else if (headerEnded_ && (tag.empty() || numberOf(tag))) {
        throw Error(here("the file is damaged: the row of names, which starts with X_Value, is missing"));
    } else if (constexpr std::size_t mostTags = 100; tags_.size() < mostTags) {
        tags_[std::string(tag)].assign(cells_.begin(), cells_.end());
    }
    headerEnded_ = tag.starts_with("***End_of_Header");
    return true;
}

std::string Rows::stated(const std::string& tag, std::size_t cell) const {
    const auto found = tags_.find(tag);
    return found != tags_.end() && cell < found->second.size() ? found->second[cell] : "";
}

void Rows::readNames() {
    while (cells_.back().empty()) {
        cells_.pop_back();
    }
    if (cells_.back() == "Comment") {
        cells_.pop_back();
    }
    const bool hasTime = stated("X_Columns", 1) != "No";
    std::size_t timeCell = 0;
    columns_.clear();
    packet_ = row_ = 0;
    for (std::size_t cell = 1; cell < cells_.size(); ++cell) {
        if (cells_[cell] == "X_Value") {
            timeCell = cell;
            continue;
        }
        constexpr double mostSamples = 1e15;
        const double packet = std::clamp(numberOf(stated("Samples", cell)).value_or(0.0), 0.0, mostSamples);
        Column column{.cell = cell,
                      .channel = Channel{unescaped(cells_[cell]), unescaped(stated("Y_Unit_Label", cell))},
                      .interval = stated("Delta_X", cell),
                      .packet = static_cast<std::size_t>(packet),
                      .isSpectrum = stated("X_Dimension", cell) == "Frequency",
                      .clock = clockIn(stated("Time", cell)),
                      .start = numberOf(stated("X0", cell))};
        // A shared time column is that of the first channel, and wrong for one of another rate.
        if (hasTime && column.interval == stated("Delta_X", timeCell + 1)) {
            column.timeCell = timeCell;
        }
        packet_ = std::max(packet_, column.packet);
        columns_.push_back(std::move(column));
    }
    inHeader_ = columns_.empty();
}

bool Rows::hasSample(const Column& column) const {
    return !text(column.cell).empty() || packet_ == 0 || (row_ - 1) % packet_ < column.packet;
}

double Rows::value(std::size_t cell) const {
    if (const std::optional<double> number = numberOf(text(cell))) {
        return *number;
    }
    if (const CellKind kind = kindOf(text(cell)); kind != CellKind::Empty && kind != CellKind::Missing) {
        throw Error(here(fmt::format("{} in column {} is not a number", shown(text(cell)), cell + 1)));
    }
    return NAN;
}

std::optional<std::string> Rows::truncation() const {
    if (cut_ || inHeader_) {
        return here("the file is cut short here; what is whole is read");
    }
    if (row_ < packet_) {
        return here(
            fmt::format("the file is cut short: the last segment has {} of its {} rows", row_, packet_));
    }
    return std::nullopt;
}

} // namespace chatter::lvm
