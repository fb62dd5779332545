// Frequency responses as text: a frequency and two parts in each row, under any header.
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/formats/frf/frf_shape.h"
#include "core/formats/frf/frf_unit.h"
#include "core/formats/frf/stored_frf.h"
#include "core/formats/output_file.h"
#include "core/formats/text/column_names.h"
#include "core/formats/text/layout.h"
#include "core/signal/channel_choice.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace chatter {
namespace {

constexpr std::size_t neededColumns = 3;

bool mentions(std::string_view text, std::initializer_list<std::string_view> words) {
    const std::string lower = lowerCase(text);
    return std::ranges::any_of(words, [&](auto word) { return lower.find(word) != std::string::npos; });
}

/// Of a column headed "Frequency (CPM)", "freq_khz" or just "Hz". With no unit at all it is in hertz.
std::optional<double> hertzPerUnitOf(const Heading& heading) {
    if (!heading.unit.empty()) {
        return hertzPer(heading.unit);
    }
    for (std::size_t start = 0; start < heading.name.size(); ++start) {
        const bool startsWord =
            start == 0 || std::string_view(" _/,-").find(heading.name[start - 1]) != std::string::npos;
        if (const auto hertz = startsWord ? hertzPer(heading.name.substr(start)) : std::nullopt) {
            return hertz;
        }
    }
    return 1.0;
}

/// Such columns hold a magnitude and an angle, which this gives the radians in one unit of.
std::optional<double> unnamedAngleUnit(std::span<const std::complex<double>> values) {
    double widest = 0.0;
    for (const std::complex<double> value : values) {
        if (value.real() < 0.0) {
            return std::nullopt;
        }
        widest = std::max(widest, std::abs(value.imag()));
    }
    // A resonance turns the phase by half a turn.
    constexpr double least = 0.4 * pi;
    constexpr double most = 1.001 * twoPi;
    for (const double radians : {1.0, degree}) {
        if (widest * radians > least && widest * radians < most) {
            return radians;
        }
    }
    return std::nullopt;
}

class FrfTable {
public:
    explicit FrfTable(const TableSource& source)
        : lines_(source),
          table_(sampleTable(lines_, stored_.warnings)),
          headings_(findHeadings(table_, lines_, stored_.warnings)) {
        headings_.resize(std::max(headings_.size(), neededColumns + 1));
        // Testlab's header is a list of properties, not a row of names.
        if (const std::string unit = property("x axis unit"); !unit.empty()) {
            headings_.assign(headings_.size(), {});
            headings_[0].unit = unit;
            headings_[1].unit = property("y axis unit");
        }
        const auto readable = [this](char mark) {
            return std::ranges::count_if(table_.rows, [mark](const SampleLine& row) {
                return row.cells.size() >= neededColumns &&
                       std::ranges::all_of(
                           std::span(row.cells).first(neededColumns),
                           [mark](const auto& cell) { return numberIn(cell, mark).has_value(); });
            });
        };
        const char usual = usualDecimalMark(table_.separator);
        const char other = usual == '.' ? ',' : '.';
        mark_ = readable(other) > readable(usual) ? other : usual;
    }

    bool holdsFrf() {
        const Heading& first = headings_.front();
        // A recording may start with a column of speeds.
        const bool isSpeed = hertzPerUnitOf(first) != 1.0 && !isAmong(lowerCase(first.unit), "cpm|khz");
        if (((hertzPer(first.unit) || hertzPer(first.name)) && !isSpeed) ||
            mentions(first.name, {"freq", "fréq", "frec"}) || mentions(table_.rows.front().text, {"freq"})) {
            return true;
        }
        if (frequencyIsMisplaced()) {
            return true;
        }
        if (namesTime(first.name) || secondsPer(first.unit) || numberColumns() != neededColumns ||
            mentions(headings_[1].name + headings_[2].name, {"force", "hammer"})) {
            return false;
        }
        if (mentions(headings_[2].name, {"imag", "phase"})) {
            return true;
        }
        // No tap test has lines closer than this in Hz, or samples further apart in seconds.
        constexpr double finestStep = 0.01;
        const auto start = numberIn(table_.rows.front().cells.front(), mark_);
        const auto end = numberIn(table_.rows.back().cells.front(), mark_);
        if (!start || !end || *end - *start < finestStep * static_cast<double>(table_.rows.size())) {
            return false;
        }
        // The first column may still count samples or milliseconds.
        return looksLikeFrf(read().values);
    }

    StoredFrf read() {
        const std::size_t firstRow = table_.rows.front().number;
        if (numberColumns() < neededColumns) {
            throw Error(lines_.at(firstRow, "a frequency response needs three columns: frequency, real part "
                                            "and imaginary part; export it with its phase"));
        }
        if (secondsPer(headings_[0].unit) || namesTime(headings_[0].name)) {
            throw Error(lines_.at(firstRow, "the first column is time, so this is a recording and no "
                                            "frequency response"));
        }
        if (frequencyIsMisplaced()) {
            throw Error(lines_.at(firstRow, "the frequency must be in the first column; move it there"));
        }
        const std::optional<double> hertz = hertzPerUnitOf(headings_[0]);
        if (!hertz) {
            throw Error(
                lines_.at(firstRow, fmt::format("the frequency is in {}; export it in Hz, kHz, cpm or rad/s",
                                                shown(headings_[0].unit))));
        }
        hertzPerUnit_ = *hertz;
        if (isInDecibels({headings_[1].name, headings_[1].unit})) {
            throw Error(lines_.at(firstRow, "decibels do not tell the size of the response; export its real "
                                            "and imaginary parts"));
        }
        const bool hasCoherence = mentions(headings_[neededColumns].name, {"coh", "koh"});
        const std::size_t width = neededColumns + (hasCoherence ? 1 : 0);
        if (numberColumns() > width) {
            stored_.warnings.push_back(lines_.at(
                firstRow, fmt::format("only the first {} of {} columns are read", width, numberColumns())));
        }
        readRows(width);
        if (mentions(headings_[1].name, {"imag"}) && mentions(headings_[2].name, {"real"})) {
            for (std::complex<double>& value : stored_.values) {
                value = {value.imag(), value.real()};
            }
        } else {
            undoPolarForm();
        }
        stored_.unit = unit();
        const std::string span = property("span");
        stored_.usableHz = numberIn(span.substr(0, span.find(" Hz")), mark_);
        for (const SampleLine& line : table_.header) {
            stored_.comments.push_back(line.text);
        }
        return std::move(stored_);
    }

private:
    [[nodiscard]] std::size_t numberColumns() const {
        return static_cast<std::size_t>(std::ranges::count(table_.columns, CellKind::Number));
    }

    [[nodiscard]] bool frequencyIsMisplaced() const {
        const auto isFrequency = [](const Heading& heading) {
            return hertzPer(heading.unit) || hertzPer(heading.name);
        };
        return !isFrequency(headings_[0]) && mentions(headings_[0].name, {"real", "imag"}) &&
               std::ranges::any_of(headings_, isFrequency);
    }

    [[nodiscard]] std::string property(std::string_view name) const {
        for (const SampleLine& line : table_.header) {
            if (line.cells.size() > 1 && lowerCase(line.cells[0]) == name) {
                return toUtf8(line.cells[1]);
            }
        }
        return {};
    }

    /// That of the column, or else any in the header. CutPro writes its own after the first row's numbers.
    [[nodiscard]] std::string unit() const {
        if (frfUnit(headings_[1].unit)) {
            return headings_[1].unit;
        }
        std::vector<SampleLine> lines = table_.header;
        lines.push_back(table_.rows.front());
        for (const SampleLine& line : lines) {
            std::string text = toUtf8(line.text);
            std::ranges::replace_if(
                text,
                [](char letter) { return std::string_view("\t,;:=\"_").find(letter) != std::string::npos; },
                ' ');
            for (const std::string_view word : split(text, ' ')) {
                if (frfUnit(word)) {
                    return std::string(word);
                }
            }
        }
        return headings_[1].unit;
    }

    void readRows(std::size_t width) {
        std::optional<std::string> unreadable; // harmless in a footer
        std::vector<std::string_view> cells;
        lines_.rewind();
        while (const std::optional<std::string_view> line = lines_.next()) {
            if (lines_.lineNumber() < table_.rows.front().number || commentIn(*line) ||
                line->find_first_not_of(",;|\" \t\x1A") == std::string::npos) {
                continue;
            }
            splitCells(*line, table_.separator, cells);
            if (kindOf(cells.front()) == CellKind::Text) {
                unreadable = unreadable.value_or(here(shown(cells.front()) + " is not a frequency"));
            } else if (unreadable) {
                throw Error(*unreadable + "; correct or remove that line");
            } else if (cells.size() < width && lines_.atEnd()) {
                stored_.warnings.push_back(here("the last row is cut short and is left out"));
            } else {
                cells.resize(width);
                addRow(cells);
            }
        }
    }

    /// A value that is missing becomes NaN.
    void addRow(std::span<const std::string_view> cells) {
        std::array<double, neededColumns + 1> numbers{};
        for (std::size_t column = 0; column < cells.size(); ++column) {
            const std::optional<double> number = numberIn(cells[column], mark_);
            if (!number && (column == 0 || kindOf(cells[column]) != CellKind::Missing ||
                            isFailedFormula(cells[column]))) {
                throw Error(
                    here(fmt::format("column {} holds {}, not a number; correct or remove that line",
                                     column + 1, cells[column].empty() ? "nothing" : shown(cells[column]))));
            }
            numbers.at(column) = number.value_or(std::numeric_limits<double>::quiet_NaN());
        }
        const double hz = numbers[0] * hertzPerUnit_;
        if (!stored_.frequenciesHz.empty() && hz <= stored_.frequenciesHz.back()) {
            throw Error(here(fmt::format("{:g} Hz follows {:g} Hz; a file must hold one response, by rising "
                                         "frequency",
                                         hz, stored_.frequenciesHz.back())));
        }
        if (stored_.values.size() == mostFrfLines) {
            throw Error(here(fmt::format("a frequency response has at most {} rows", mostFrfLines)));
        }
        stored_.frequenciesHz.push_back(hz);
        stored_.values.emplace_back(numbers[1], numbers[2]);
        if (cells.size() > neededColumns) {
            stored_.coherence.push_back(numbers.back());
        }
    }

    void undoPolarForm() {
        const std::string third = headings_[2].name + ' ' + headings_[2].unit;
        if (mentions(third, {"imag"}) || mentions(table_.rows.front().text, {"imag"})) {
            return;
        }
        std::optional<double> radians = unnamedAngleUnit(stored_.values);
        if (mentions(third, {"deg", "grad", "°"})) {
            radians = degree;
        } else if (mentions(third, {"rad"})) {
            radians = 1.0;
        } else if (mentions(third, {"phase", "angle"})) {
            radians = radians.value_or(degree);
        } else if (radians) {
            stored_.warnings.push_back(lines_.at(
                table_.rows.front().number, "by their range, the columns are taken as magnitude and phase"));
        }
        if (radians) {
            for (std::complex<double>& value : stored_.values) {
                value = value.real() * std::exp(std::complex(0.0, *radians * value.imag()));
            }
        }
    }

    [[nodiscard]] std::string here(std::string_view text) const {
        return lines_.at(lines_.lineNumber(), text);
    }

    StoredFrf stored_;
    LineReader lines_;
    TableSample table_;
    std::vector<Heading> headings_;
    char mark_ = '.';
    double hertzPerUnit_ = 1.0;
};

bool sourceHoldsFrf(const TableSource& source) {
    try {
        return FrfTable(source).holdsFrf();
    } catch (const Error&) {
        // The reader of recordings names the damage.
        return false;
    }
}

} // namespace

bool isFrfText(const std::filesystem::path& path) {
    return std::ranges::any_of(tableSourcesOf(path), sourceHoldsFrf);
}

StoredFrf readFrfText(const std::filesystem::path& path, const std::optional<std::string>& sheet) {
    const std::vector<TableSource> all = tableSourcesOf(path);
    std::vector<TableSource> sources;
    std::ranges::copy_if(all, std::back_inserter(sources),
                         [&](const TableSource& source) { return all.size() > 1 && sourceHoldsFrf(source); });
    sources = sources.empty() ? std::vector{all.front()} : sources;
    std::string names;
    for (std::size_t index = 0; index < sources.size(); ++index) {
        const std::string name = sources[index].sheetName();
        if (sheet && (lowerCase(*sheet) == lowerCase(name) || *sheet == std::to_string(index + 1))) {
            return FrfTable(sources[index]).read();
        }
        names += fmt::format("{}{} \"{}\"", index == 0 ? "" : ", ", index + 1, name);
    }
    if (sheet && sources.front().book) {
        throw UsageError(fmt::format("{}: no sheet \"{}\" holds a response; the file has {}", path.string(),
                                     *sheet, names));
    }
    StoredFrf stored = FrfTable(sources.front()).read();
    if (sources.size() > 1) {
        stored.warnings.push_back(
            fmt::format("{}: only the first of these sheets is read: {}", path.string(), names));
    }
    return stored;
}

void writeFrfCsv(const Frf& frf, const std::vector<std::string>& comments,
                 const std::filesystem::path& path) {
    OutputFile file(path);
    for (const std::string& comment : comments) {
        file.write(fmt::format("# {}\n", comment));
    }
    const bool hasCoherence = !frf.coherence.empty();
    file.write(
        fmt::format("frequency [Hz],real [m/N],imaginary [m/N]{}\n", hasCoherence ? ",coherence" : ""));
    for (std::size_t line = 0; line < frf.frequenciesHz.size(); ++line) {
        file.write(fmt::format("{},{},{}{}\n", frf.frequenciesHz[line], frf.receptance[line].real(),
                               frf.receptance[line].imag(),
                               hasCoherence ? fmt::format(",{}", frf.coherence[line]) : ""));
    }
    file.commit();
}

} // namespace chatter
