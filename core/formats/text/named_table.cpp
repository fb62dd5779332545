#include "core/formats/text/named_table.h"

#include "core/base/error.h"
#include "core/base/spelling.h"
#include "core/base/text.h"
#include "core/formats/csv_cell.h"
#include "core/formats/text/layout.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

std::string columnName(std::string_view heading, const TableForm& form) {
    std::string name;
    bool gap = false;
    for (const char letter : lowerCase(heading)) {
        const bool kept = (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9');
        if (kept) {
            name += gap && !name.empty() ? std::string{'_', letter} : std::string{letter};
        }
        gap = !kept;
    }
    for (const auto& [other, usual] : form.otherNames) {
        name = name == other ? usual : name;
    }
    return name;
}

struct Table {
    std::vector<std::string> columns;
    std::size_t headerLine = 1;
    std::span<SampleLine> rows;
    char separator = ',';
    std::ptrdiff_t neededFound = 0;
};

std::string inWords(std::span<const std::string_view> names) {
    std::string words(names.front());
    for (std::size_t index = 1; index < names.size(); ++index) {
        words += fmt::format("{} {}", index + 1 == names.size() ? " and" : ",", names[index]);
    }
    return words;
}

/// Other columns are the user's own, but a misspelt one would be left out unnoticed.
std::optional<std::string> faultOf(const std::vector<std::string>& columns, const TableForm& form) {
    std::vector<std::string_view> known = form.needed;
    known.insert(known.end(), form.optional.begin(), form.optional.end());
    for (const std::string& column : columns) {
        const bool isKnown = std::ranges::count(known, column) > 0;
        if (isKnown && std::ranges::count(columns, column) > 1) {
            return fmt::format("there are two columns for {}; remove or rename one", column);
        }
        for (const std::string_view name : known) {
            if (!isKnown && isNearMiss(column, name) && std::ranges::count(columns, name) == 0) {
                return fmt::format("the column {} is not known; did you mean {}? If not, rename it", column,
                                   name);
            }
        }
    }
    for (const std::string_view needed : form.needed) {
        if (std::ranges::count(columns, needed) == 0) {
            return fmt::format("there is no column {}; {} need {}", needed, form.contents,
                               inWords(form.needed));
        }
    }
    return std::nullopt;
}

/// The header is the line that names the most of the needed columns; a title may stand above it.
Table findTable(TableLines& text, const TableForm& form) {
    std::vector<SampleLine>& lines = text.lines;
    Table table;
    for (std::size_t index = 0; index < lines.size() && table.neededFound < std::ssize(form.needed);
         ++index) {
        for (const char separator : std::string_view(text.source.book ? "\t" : ",;\t| ")) {
            lines[index].split(separator);
            std::vector<std::string> names;
            for (const std::string& cell : lines[index].cells) {
                names.push_back(columnName(cell, form));
            }
            const auto needed = std::ranges::count_if(
                form.needed, [&](auto name) { return std::ranges::count(names, name) > 0; });
            if (needed > table.neededFound) {
                table = {names, lines[index].number, std::span(lines).subspan(index + 1), separator, needed};
            }
        }
    }
    for (SampleLine& row : table.rows) {
        row.split(table.separator);
    }
    return table;
}

char decimalMarkOf(const Table& table, const TableForm& form) {
    std::ptrdiff_t pointsOverCommas = 0;
    for (const SampleLine& row : table.rows) {
        for (std::size_t index = 0; index < std::min(row.cells.size(), table.columns.size()); ++index) {
            if (std::ranges::count(form.textColumns, table.columns[index]) == 0) {
                const std::string& cell = row.cells[index];
                pointsOverCommas += (numberIn(cell, '.') ? 1 : 0) - (numberIn(cell, ',') ? 1 : 0);
            }
        }
    }
    if (pointsOverCommas == 0) {
        return usualDecimalMark(table.separator);
    }
    return pointsOverCommas > 0 ? '.' : ',';
}

/// One more than `maxLines` at most.
TableLines firstLines(const TableSource& source, std::size_t maxLines) {
    TableLines text{source};
    LineReader reader(source);
    for (auto line = reader.next(); line && text.lines.size() <= maxLines; line = reader.next()) {
        if (line->find_first_not_of(",;|\" \t") != std::string_view::npos) {
            text.lines.push_back({reader.lineNumber(), toUtf8(*line)});
        }
    }
    return text;
}

} // namespace

std::string TableRow::text(std::string_view column) const {
    const auto index = static_cast<std::size_t>(std::ranges::find(columns_, column) - columns_.begin());
    std::string cell = index < std::min(columns_.size(), line_.cells.size()) ? line_.cells[index] : "";
    for (std::size_t quote = 0; (quote = cell.find("\"\"", quote)) != std::string::npos; ++quote) {
        cell.erase(quote, 1);
    }
    return cell;
}

bool TableRow::given(std::string_view column) const {
    const std::string cell = text(column);
    return !isAmong(lowerCase(cell), "|-|--|–|—|n/a|na|n.a.|none|nil|null");
}

double TableRow::number(std::string_view column) const {
    for (const char mark : {decimalMark_, decimalMark_ == '.' ? ',' : '.'}) {
        if (const std::optional<double> value = numberIn(text(column), mark)) {
            return *value;
        }
    }
    refuse(fmt::format("{} must be a number without a unit, not {}", column, shown(text(column))));
}

double TableRow::positive(std::string_view column) const {
    const double value = number(column);
    if (value <= 0.0) {
        refuse(fmt::format("{} must be above 0, not {:g}", column, value));
    }
    return value;
}

std::filesystem::path TableRow::file(std::string_view column, const std::filesystem::path& list) const {
    const std::string typed(withoutFormulaGuard(text(column)));
    if (typed.empty()) {
        refuse("this row names no file");
    }
    // Windows writes backslashes.
    std::string slashed = typed;
    std::ranges::replace(slashed, '\\', '/');
    const std::filesystem::path folder = list.parent_path();
    for (const std::filesystem::path& place :
         {folder / typed, folder / slashed, folder / list.stem() / slashed}) {
        if (std::error_code absent; std::filesystem::exists(place, absent)) {
            return place;
        }
    }
    return folder / typed;
}

void TableRow::refuse(std::string_view cause) const {
    throw Error(origin_.at(line_.number, cause));
}

TableLines tableLines(const std::filesystem::path& path, const TableForm& form) {
    requireWholeIfPacked(path);
    const std::size_t maxLines = form.mostLines;
    TableLines best;
    std::ptrdiff_t most = -1;
    for (const TableSource& source : tableSourcesOf(path)) {
        if (most < std::ssize(form.needed)) {
            TableLines text = firstLines(source, maxLines);
            if (const std::ptrdiff_t found = source.book ? findTable(text, form).neededFound : 0;
                found > most) {
                most = found;
                best = std::move(text);
            }
        }
    }
    if (best.lines.size() > maxLines) {
        throw Error(best.source.at(best.lines.back().number, fmt::format("a table of {} has at most {} lines",
                                                                         form.contents, maxLines)));
    }
    return best;
}

void readTableRows(TableLines text, const TableForm& form, const std::function<void(const TableRow&)>& use) {
    const TableSource& origin = text.source;
    const Table table = findTable(text, form);
    if (const std::optional<std::string> fault = faultOf(table.columns, form)) {
        throw Error(origin.at(table.headerLine, *fault));
    }
    const char decimalMark = decimalMarkOf(table, form);
    bool any = false;
    for (const SampleLine& line : table.rows) {
        const TableRow row(origin, table.columns, line, decimalMark);
        if (line.width() == 0 || (commentIn(line.text) && !form.holdsItem(row))) {
            continue;
        }
        if (line.width() > table.columns.size()) {
            row.refuse(
                "this row has more cells than there are columns; check its separators and decimal marks");
        }
        use(row);
        any = true;
    }
    if (!any && !form.mayBeEmpty) {
        throw Error(origin.at(text.lines.back().number,
                              "there is no cut below the names of the columns; add a row for each"));
    }
}

} // namespace chatter
