#include "core/formats/text/table_sample.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/text/clock_text.h"
#include "core/formats/text/heading.h"

#include <algorithm>

namespace chatter {
namespace {

constexpr std::size_t sampleLines = 2000;
constexpr std::size_t sampleBytes = 1 << 20;
constexpr std::size_t separatorClueLines = 200;

using Lines = std::span<SampleLine>;

std::vector<SampleLine> readSample(LineReader& reader) {
    std::vector<SampleLine> lines;
    for (std::size_t bytes = 0; lines.size() < sampleLines && bytes < sampleBytes;) {
        const std::optional<std::string_view> line = reader.next();
        if (!line) {
            break;
        }
        // Excel's "sep=;" says only what the rows show themselves.
        if (line->find_first_not_of(",;|\" \t") != std::string::npos && !line->starts_with("sep=")) {
            const std::optional<std::string_view> comment = commentIn(*line);
            lines.push_back({reader.lineNumber(), std::string(comment.value_or(*line)), comment.has_value()});
            bytes += line->size();
        }
    }
    return lines;
}

/// Not those of a date before a time of day: a wrong separator would gain by joining the two columns.
std::ptrdiff_t usedDigits(std::string_view cell, CellKind kind) {
    if (kind == CellKind::Clock) {
        cell.remove_prefix(cell.find_last_not_of("0123456789", cell.find(':') - 1) + 1);
    } else if (kind != CellKind::Number) {
        return 0;
    }
    return std::ranges::count_if(cell, [](char c) { return c >= '0' && c <= '9'; });
}

/// The separator that leaves the most digits within numbers. Of equals, one that does split the rows.
char chooseSeparator(Lines lines) {
    char best = ',';
    std::pair<std::ptrdiff_t, bool> bestScore{-1, false};
    for (const char separator : {'\t', ';', '|', ',', ' '}) {
        std::ptrdiff_t digits = 0;
        std::size_t splitRows = 0;
        std::size_t rows = 0;
        for (SampleLine& line : lines.last(std::min(lines.size(), separatorClueLines))) {
            line.split(separator);
            // Prose above or below the table has digits too, but does not count.
            if (line.isComment ||
                (separator == ' ' && line.count(CellKind::Text) > line.count(CellKind::Number))) {
                continue;
            }
            for (std::size_t index = 0; index < line.cells.size(); ++index) {
                digits += usedDigits(line.cells[index], line.kinds[index]);
            }
            rows += line.count(CellKind::Number) > 0 ? 1U : 0U;
            std::string_view text = line.text;
            const std::size_t unsplit = takeLineStamp(text) ? 2 : 1;
            splitRows += line.count(CellKind::Number) > 0 && line.cells.size() > unsplit ? 1U : 0U;
        }
        // A few stray digits, as in a title or a damaged row, do not outweigh the order of preference.
        const bool splits = 2 * splitRows > rows;
        const std::ptrdiff_t margin = bestScore.first / 20;
        if (digits > bestScore.first + margin ||
            (digits >= bestScore.first - margin && splits && !bestScore.second)) {
            best = separator;
            bestScore = {digits, splits};
        }
    }
    return best;
}

bool mayBeRow(const SampleLine& line) {
    return !line.isComment && line.count(CellKind::Number) > 0 && !line.cells.front().ends_with(':');
}

/// The run of like lines that holds the most numbers: surely samples, not header or footer.
Lines findBody(Lines lines) {
    Lines best;
    std::size_t bestNumbers = 1;
    for (std::size_t start = 0, end = 0; start < lines.size(); start = std::max(end, start + 1)) {
        std::size_t numbers = 0;
        for (end = start;
             end < lines.size() && mayBeRow(lines[end]) && lines[end].kind(0) == lines[start].kind(0);
             ++end) {
            // Lines of "key,value" may outnumber the rows of a short table.
            numbers += lines[end].count(CellKind::Number) * (lines[end].kind(0) == CellKind::Text ? 1 : 4);
        }
        if (numbers >= bestNumbers) {
            best = lines.subspan(start, end - start);
            bestNumbers = numbers;
        }
    }
    return best;
}

/// What each column holds. Cells that only a few rows have are damage, not a column.
std::vector<CellKind> columnKinds(Lines rows) {
    std::vector<std::size_t> sizes;
    for (const SampleLine& row : rows) {
        sizes.push_back(row.cells.size());
    }
    std::ranges::sort(sizes);
    std::vector<CellKind> kinds(sizes[sizes.size() / 2], CellKind::Empty);
    for (std::size_t column = 0; column < kinds.size(); ++column) {
        std::ptrdiff_t most = 0;
        for (const CellKind kind : {CellKind::Number, CellKind::Clock, CellKind::Text, CellKind::Missing}) {
            const auto count =
                std::ranges::count(rows, kind, [column](const auto& row) { return row.kind(column); });
            if (count > most && (kind != CellKind::Missing || most == 0)) {
                most = count;
                kinds[column] = kind == CellKind::Missing ? CellKind::Number : kind;
            }
        }
    }
    return kinds;
}

/// Whether a line above the body belongs to the table, though perhaps damaged: no row may pass for a header.
bool belongsToTable(const SampleLine& line, const std::vector<CellKind>& columns) {
    std::size_t fitting = 0;
    std::size_t words = 0;
    // A terminal stamps the banner and the names as well.
    const bool isStamped = line.kind(0) == CellKind::Clock && line.count(CellKind::Number) == 0;
    for (std::size_t column = isStamped ? 1 : 0; column < columns.size(); ++column) {
        if (columns[column] == CellKind::Number || columns[column] == CellKind::Clock) {
            const CellKind kind = line.kind(column);
            fitting += kind == columns[column] || kind == CellKind::Missing ? 1U : 0U;
            words += kind == CellKind::Text ? 1U : 0U;
        }
    }
    const bool startsWithWord = line.kind(0) == CellKind::Text && columns.front() != CellKind::Text;
    const bool loneValue = line.cells.size() == 1 && columns.size() > 1;
    return !line.isComment && !startsWithWord && !loneValue && fitting > 0 && fitting >= words;
}

/// "0,1,2" or "1,2,3" above a table of fractions numbers the columns.
bool numbersTheColumns(const SampleLine& line, const SampleLine& next) {
    const std::size_t first = line.kind(0) == CellKind::Empty ? 1 : 0;
    const std::size_t base = line.cells[first] == "0" ? 0 : 1;
    for (std::size_t column = first; column < line.cells.size(); ++column) {
        if (line.cells[column] != std::to_string(base + column - first)) {
            return false;
        }
    }
    return line.cells.size() > 1 && next.cells.back().find_first_of(".,") != std::string::npos;
}

std::size_t findFirstRow(Lines lines, Lines body, const std::vector<CellKind>& columns) {
    const auto bodyStart = static_cast<std::size_t>(body.data() - lines.data());
    // So many rows in a row are samples, whatever follows them; fewer may be numbers in a header.
    constexpr std::size_t surelySamples = 3;
    std::size_t first = bodyStart;
    std::size_t run = 0;
    for (std::size_t index = bodyStart; index-- > 0;) {
        if (lines[index].isComment) {
            continue;
        }
        run = belongsToTable(lines[index], columns) ? run + 1 : 0;
        const Lines between = lines.subspan(index + 1, first - index - 1);
        const bool adjoins = std::ranges::all_of(between, &SampleLine::isComment);
        // A logger's message may stand between two rows, but a row of names does not.
        const bool beforeMessage = between.size() == 1 && between.front().width() < body.front().width() &&
                                   body.front().count(CellKind::Number) > 1 &&
                                   lines[index].kinds == body.front().kinds;
        if (run >= surelySamples || (run > 0 && (adjoins || beforeMessage))) {
            first = index;
        }
    }
    return first + 1 < lines.size() && numbersTheColumns(lines[first], lines[first + 1]) ? first + 1 : first;
}

TableSample divide(std::vector<SampleLine> lines, char separator, const LineReader& reader) {
    for (SampleLine& line : lines) {
        line.split(separator);
    }
    const Lines body = findBody(lines);
    if (body.empty()) {
        throw NoTable(
            reader.at(lines.empty() ? 1 : lines.back().number,
                      "no row of numbers up to here; a recording has one row of numbers for each sample"));
    }
    TableSample table{.separator = separator};
    const std::size_t first = findFirstRow(lines, body, columnKinds(body));
    for (std::size_t index = 0; index < lines.size(); ++index) {
        if (index < first || !lines[index].isComment) {
            (index < first ? table.header : table.rows).push_back(std::move(lines[index]));
        }
    }
    table.columns = columnKinds(table.rows);
    // People work out a mean or leave a note beside the samples of a sheet.
    for (std::size_t column = 0; reader.isSheet() && column < table.columns.size(); ++column) {
        const auto count = [&](CellKind kind) {
            return std::ranges::count(table.rows, kind,
                                      [column](const auto& row) { return row.kind(column); });
        };
        if (count(CellKind::Text) > 0 && 2 * count(CellKind::Empty) > std::ssize(table.rows)) {
            table.columns[column] = CellKind::Text;
        }
    }
    return table;
}

/// Whether a line of the header could be a row of samples, perhaps with its first cell damaged.
bool resemblesRow(const SampleLine& line, const TableSample& table) {
    const SampleLine& row = table.rows.front();
    if (!mayBeRow(line) || statedRateIn(line.text) || line.width() != row.width()) {
        return false;
    }
    if (&line != &table.header.back()) {
        return line.kinds == row.kinds;
    }
    // Names may be whole numbers, but not fractions.
    return std::ranges::any_of(line.cells, [](const std::string& cell) {
        return kindOf(cell) == CellKind::Number && cell.find_first_of(".,") != std::string::npos;
    });
}

/// "0,25" is two whole numbers, or one with a decimal comma.
enum class Commas { Separate, AreDecimal, Doubtful };

Commas judgeCommas(const TableSample& table) {
    bool fractionLike = false; // "05" or "-0", which no whole number is written as
    bool laterSign = false;
    bool counting = true;
    std::size_t widest = 0;
    std::optional<double> previous;
    for (const SampleLine& row : table.rows) {
        if (row.count(CellKind::Text) > 0) {
            continue;
        }
        if (row.text.find_first_of(".\":") != std::string::npos || row.text.find(", ") != std::string::npos) {
            return Commas::Separate;
        }
        for (const std::string& cell : row.cells) {
            fractionLike = fractionLike || cell == "-0" || (cell.size() > 1 && cell.front() == '0');
        }
        laterSign = laterSign || row.text.find(",-") != std::string::npos;
        const std::optional<double> leading = parseNumber(row.cells.front());
        counting = counting && leading > previous;
        previous = leading;
        widest = std::max(widest, row.width());
    }
    std::size_t named = 0;
    for (const SampleLine& line :
         std::span(table.header).last(std::min<std::size_t>(table.header.size(), 2))) {
        named = std::max(named, line.width());
    }
    if (widest < 2 || named >= table.columns.size()) {
        return fractionLike && widest > std::max<std::size_t>(named, 1) ? Commas::Doubtful : Commas::Separate;
    }
    if (widest == 2 && !laterSign && (fractionLike || !counting)) {
        return fractionLike || named == 1 ? Commas::AreDecimal : Commas::Doubtful;
    }
    return fractionLike || named > 1 ? Commas::Doubtful : Commas::Separate;
}

} // namespace

void SampleLine::split(char separator) {
    std::vector<std::string_view> parts;
    splitCells(text, separator, parts);
    cells.assign(parts.begin(), parts.end());
    kinds.resize(parts.size());
    std::ranges::transform(parts, kinds.begin(), kindOf);
}

std::size_t SampleLine::count(CellKind kind) const {
    return static_cast<std::size_t>(std::ranges::count(kinds, kind));
}

CellKind SampleLine::kind(std::size_t column) const {
    return column < kinds.size() ? kinds[column] : CellKind::Empty;
}

std::size_t SampleLine::width() const {
    std::size_t size = kinds.size();
    while (size > 0 && kinds[size - 1] == CellKind::Empty) {
        --size;
    }
    return size;
}

TableSample sampleTable(LineReader& lines, std::vector<std::string>& warnings, bool commasSeparate) {
    std::vector<SampleLine> sample = readSample(lines);
    const char separator = lines.isSheet() ? '\t' : chooseSeparator(sample);
    TableSample table = divide(sample, separator, lines);
    const Commas commas = separator == ',' && !commasSeparate ? judgeCommas(table) : Commas::Separate;
    if (commas == Commas::Doubtful) {
        const SampleLine& row = *std::ranges::max_element(table.rows, {}, &SampleLine::width);
        throw Error(lines.at(row.number,
                             "in " + shown(row.text) +
                                 " a comma could be a separator or a decimal mark; export with decimal "
                                 "points or semicolons, or name every column in a row above the numbers"));
    }
    if (commas == Commas::AreDecimal) {
        table = divide(sample, ';', lines);
    }
    const auto stray = std::ranges::find_if(
        table.header, [&table](const SampleLine& line) { return resemblesRow(line, table); });
    if (stray != table.header.end()) {
        warnings.push_back(lines.at(
            stray->number, "this line holds numbers, but is taken as part of the header and left out"));
    }
    return table;
}

} // namespace chatter
