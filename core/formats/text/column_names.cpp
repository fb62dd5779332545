#include "core/formats/text/column_names.h"

#include "core/base/text.h"

#include <algorithm>

namespace chatter {
namespace {

/// Instruments put a few rows, such as units and serial numbers, between the names and the samples.
constexpr std::size_t headingRows = 6;
/// catman puts dozens of rows of settings below its names and units.
constexpr std::size_t mostSettingRows = 100;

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
    // A terminal's stamp comes first. Later, a time of day is a setting's value.
    const std::size_t stamps = line.kind(0) == CellKind::Clock ? 1 : 0;
    return line.count(CellKind::Clock) == stamps &&
           std::ranges::any_of(line.cells, [](const std::string& cell) {
               const Heading heading = parseHeading(cell);
               return namesTime(heading.name) &&
                      (!secondsPer(heading.name) || isAmong(lowerCase(heading.name), "millis|micros"));
           });
}

/// "ms,left,right" holds units only if a row of names stands above it.
bool isUnitsRow(const SampleLine& line, bool belowNames) {
    const auto units = static_cast<std::size_t>(std::ranges::count_if(line.cells, looksLikeUnit));
    return !holdsTimeName(line) && units > 0 &&
           (2 * units > line.count(CellKind::Text) ||
            (belowNames && secondsPer(parseUnit(line.cells.front()))));
}

using Above = std::vector<SampleLine>; ///< the nearest to the samples first

Above::const_iterator findNames(const Above& above, std::size_t width) {
    const auto spansTable = [width](const SampleLine& line) {
        return line.cells.size() >= width && line.width() >= std::min<std::size_t>(width, 2);
    };
    const auto near = above.begin() + static_cast<std::ptrdiff_t>(std::min(headingRows, above.size()));
    auto names = std::find_if(above.begin(), near, [&](const SampleLine& line) {
        return holdsTimeName(line) &&
               (&line == above.data() || (spansTable(line) && line.count(CellKind::Number) == 0));
    });
    if (names != near) {
        return names;
    }
    const auto units =
        std::ranges::adjacent_find(above, [&](const SampleLine& line, const SampleLine& before) {
            return width > 1 && spansTable(line) && spansTable(before) &&
                   secondsPer(parseUnit(line.cells.front())) &&
                   isUnitsRow(line, !holdsTimeName(line) && startsWithTime(before.cells.front()));
        });
    if (units != above.end()) {
        return units + 1;
    }
    names = std::find_if(above.begin(), near,
                         [&](const auto& line) { return spansTable(line) && !isUnitsRow(line, false); });
    return names != near ? names : above.end();
}

/// The one next to the names; without those, one next to the samples.
Above::const_iterator findUnits(const Above& above, Above::const_iterator names) {
    const bool hasNames = names != above.end();
    if (hasNames && names != above.begin() && isUnitsRow(*(names - 1), true)) {
        return names - 1;
    }
    const auto end =
        std::min(names, above.begin() + static_cast<std::ptrdiff_t>(std::min(headingRows, above.size())));
    const auto units =
        std::find_if(above.begin(), end, [&](const auto& line) { return isUnitsRow(line, hasNames); });
    return units != end ? units : above.end();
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
    Above above;
    for (auto line = header.rbegin(); line != header.rend() && above.size() < mostSettingRows; ++line) {
        const bool spaced = table.separator == ' ' || (line->isComment && line->cells.size() < width);
        if (!statedRateIn(line->text) && !rateOfStatedInterval(line->text) &&
            !line->cells.front().ends_with(':')) {
            above.push_back(spaced ? splitSpacedNames(*line, width) : *line);
        }
    }
    const auto names = findNames(above, width);
    const auto units = findUnits(above, names);

    std::vector<Heading> headings(table.columns.size());
    if (names != above.end()) {
        headings.resize(std::max(headings.size(), names->width()));
        for (std::size_t column = 0; column < names->width(); ++column) {
            const bool isName =
                names->kind(column) != CellKind::Number && names->kind(column) != CellKind::Clock;
            headings[column] = isName ? parseHeading(names->cells[column]) : Heading{};
        }
        if (isInAnotherCodePage(names->text)) {
            warnings.push_back(lines.at(names->number,
                                        "the names are not UTF-8 and are shown as Windows-1252; "
                                        "if they look wrong, save the file as UTF-8"));
        }
    }
    for (std::size_t column = 0; units != above.end() && column < std::min(units->width(), headings.size());
         ++column) {
        if (units->kind(column) == CellKind::Text) {
            headings[column].unit = parseUnit(units->cells[column]);
        }
    }
    return headings;
}

} // namespace chatter
