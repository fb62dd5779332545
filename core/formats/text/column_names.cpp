#include "core/formats/text/column_names.h"

#include "core/base/text.h"

#include <algorithm>

namespace chatter {
namespace {

/// Instruments put a few rows, such as units and serial numbers, between the names and the samples.
constexpr std::size_t headingRows = 6;

/// Between columns set apart by blanks, names hold blanks too. Tries the ways to get `width` of them.
SampleLine splitSpacedNames(SampleLine line, std::size_t width) {
    std::string atGaps(trimmed(line.text));
    for (std::size_t gap = atGaps.find("  "); gap != std::string::npos; gap = atGaps.find("  ", gap)) {
        atGaps.erase(gap + 1, atGaps.find_first_not_of(' ', gap) - gap - 1)[gap] = '\t';
    }
    std::string afterUnits(trimmed(line.text));
    std::string beforeNames = afterUnits;
    for (std::size_t index = 1; index + 1 < afterUnits.size(); ++index) {
        if (afterUnits[index] == ' ') {
            const bool unitFollows = afterUnits[index + 1] == '(' || afterUnits[index + 1] == '[';
            beforeNames[index] = unitFollows ? ' ' : '\t';
            afterUnits[index] = afterUnits[index - 1] == ')' || afterUnits[index - 1] == ']' ? '\t' : ' ';
        }
    }
    const std::vector<std::pair<std::string, char>> ways{
        {atGaps, '\t'}, {afterUnits, '\t'}, {line.text, ','}, {beforeNames, '\t'}, {line.text, ' '}};
    for (const auto& [text, separator] : ways) {
        SampleLine attempt{.number = line.number, .text = text};
        attempt.split(separator);
        if (attempt.cells.size() == width && attempt.count(CellKind::Empty) == 0) {
            return attempt;
        }
    }
    // The first name still tells the unit of time.
    line.text = beforeNames.substr(0, beforeNames.find('\t'));
    line.split('\t');
    return line;
}

bool holdsTimeName(const SampleLine& line) {
    return line.count(CellKind::Clock) == 0 && std::ranges::any_of(line.cells, [](const std::string& cell) {
               const Heading heading = parseHeading(cell);
               return namesTime(heading.name) && !secondsPer(heading.name);
           });
}

bool isUnitsRow(const SampleLine& line) {
    const auto units = static_cast<std::size_t>(std::ranges::count_if(line.cells, looksLikeUnit));
    return !holdsTimeName(line) && units > 0 &&
           (2 * units > line.count(CellKind::Text) || secondsPer(parseUnit(line.cells.front())));
}

/// Windows-1252 has a few accents in a word; a whole word of them is another alphabet.
bool isInAnotherCodePage(const std::string& text) {
    constexpr std::ptrdiff_t word = 4;
    const auto isHigh = [](char letter, char) { return static_cast<unsigned char>(letter) >= 0x80; };
    return !isUtf8(text) && std::search_n(text.begin(), text.end(), word, '\0', isHigh) != text.end();
}

/// A file does not state its code page, but the word for time is a word in only one of them.
std::vector<SampleLine> decodedHeader(const TableSample& table) {
    if (std::ranges::all_of(table.header, isUtf8, &SampleLine::text)) {
        return table.header;
    }
    for (const char* page : {"WINDOWS-1252", "WINDOWS-1250", "WINDOWS-1251", "CP932", "CP936", "CP949"}) {
        std::vector<SampleLine> header = table.header;
        for (SampleLine& line : header) {
            line.text = Decoder(page).decode(line.text);
            line.split(table.separator);
        }
        if (std::ranges::any_of(header, holdsTimeName)) {
            return std::string_view(page) == "WINDOWS-1252" ? table.header : header;
        }
    }
    return table.header;
}

} // namespace

std::vector<Heading> findHeadings(const TableSample& table, const LineReader& lines,
                                  std::vector<std::string>& warnings) {
    std::size_t width = table.columns.size();
    while (width > 1 && table.columns[width - 1] == CellKind::Empty) {
        --width;
    }
    const std::vector<SampleLine> header = decodedHeader(table);
    std::vector<SampleLine> above; // nearest first
    for (auto line = header.rbegin(); line != header.rend() && above.size() < headingRows; ++line) {
        const bool spaced = table.separator == ' ' || (line->isComment && line->cells.size() < width);
        if (!statedRateIn(line->text) && !line->cells.front().ends_with(':')) {
            above.push_back(spaced ? splitSpacedNames(*line, width) : *line);
        }
    }
    const auto spansTable = [width](const SampleLine& line) {
        return line.cells.size() >= width && line.width() >= std::min<std::size_t>(width, 2);
    };
    auto names = std::ranges::find_if(above, [&](const SampleLine& line) {
        return holdsTimeName(line) &&
               (&line == above.data() || (spansTable(line) && line.count(CellKind::Number) == 0));
    });
    if (names == above.end()) {
        names = std::ranges::find_if(above,
                                     [&](const auto& line) { return spansTable(line) && !isUnitsRow(line); });
    }
    const auto units = std::find_if(above.begin(), names, isUnitsRow);

    std::vector<Heading> headings(table.columns.size());
    if (names != above.end()) {
        headings.resize(std::max(headings.size(), names->width()));
        for (std::size_t column = 0; column < names->width(); ++column) {
            headings[column] =
                names->kind(column) == CellKind::Number ? Heading{} : parseHeading(names->cells[column]);
        }
        if (isInAnotherCodePage(names->text)) {
            warnings.push_back(lines.at(names->number,
                                        "the names are not UTF-8 and are shown as Windows-1252; "
                                        "if they look wrong, save the file as UTF-8"));
        }
    }
    for (std::size_t column = 0; units != names && column < std::min(units->width(), headings.size());
         ++column) {
        if (units->kind(column) == CellKind::Text) {
            headings[column].unit = parseUnit(units->cells[column]);
        }
    }
    return headings;
}

} // namespace chatter
