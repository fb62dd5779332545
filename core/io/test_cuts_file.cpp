#include "core/io/test_cuts_file.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/setup/examples.h"
#include "core/io/setup/keys.h"
#include "core/io/setup/spelling.h"
#include "core/io/text/layout.h"
#include "core/io/text/table_sample.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

/// Far above any series of tests; keeps a recording given by mistake from being read whole.
constexpr std::size_t maxLines = 10'000;

constexpr std::string_view speedColumn = "rpm";
constexpr std::string_view depthColumn = "depth_mm";
constexpr std::string_view outcomeColumn = "observed";
constexpr std::string_view nameColumn = "case";
constexpr std::string_view frequencyColumn = "measured_hz";

constexpr std::pair<std::string_view, std::string_view> otherNames[] = {{"speed_rpm", speedColumn},
                                                                        {"name", nameColumn}};

constexpr std::pair<std::string_view, Outcome> outcomeWords[] = {{"stable", Outcome::Stable},
                                                                 {"none", Outcome::Stable},
                                                                 {"transitional", Outcome::Transitional},
                                                                 {"chatter", Outcome::Chatter},
                                                                 {"unstable", Outcome::Chatter}};

/// Thrown within this file; loadTestCuts adds the file.
struct Refusal {
    std::size_t line;
    std::string cause;
};

std::vector<SampleLine> linesOf(const std::filesystem::path& path) {
    std::vector<SampleLine> lines;
    const auto example = std::ranges::find(exampleTestCuts(), path.string(), &ExampleSetup::name);
    if (std::error_code failure; example != exampleTestCuts().end() && !is_regular_file(path, failure)) {
        for (const std::string_view line : split(example->text, '\n')) {
            lines.push_back({lines.size() + 1, std::string(line)});
        }
        return lines;
    }
    LineReader reader(path);
    while (const std::optional<std::string_view> line = reader.next()) {
        if (lines.size() == maxLines) {
            throw Refusal{reader.lineNumber(),
                          fmt::format("a table of test cuts has at most {} lines", maxLines)};
        }
        if (line->find_first_not_of(",;|\" \t") != std::string_view::npos) {
            lines.push_back({reader.lineNumber(), toUtf8(*line)});
        }
    }
    return lines;
}

/// "Depth (mm)" is depth_mm.
std::string columnName(std::string_view heading) {
    std::string name;
    bool gap = false;
    for (const char letter : lowerCase(heading)) {
        const bool kept = (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9');
        if (kept) {
            name += gap && !name.empty() ? std::string{'_', letter} : std::string{letter};
        }
        gap = !kept;
    }
    for (const auto& [other, usual] : otherNames) {
        name = name == other ? usual : name;
    }
    return name;
}

/// Of two keys with one name, that of the process. The depth is the point's, though grits have such a key.
const SetupKey* settingNamed(std::string_view name) {
    if (name == depthColumn) {
        return nullptr;
    }
    const SetupKey* found = nullptr;
    for (const SetupTable& table : setupTables()) {
        const auto key = std::ranges::find(table.keys, name, &SetupKey::name);
        found = key == table.keys.end() ? found : &*key;
    }
    return found;
}

struct Table {
    std::vector<std::string> columns;
    std::span<SampleLine> rows;
    char separator = ',';
    char decimalMark = '.';
};

/// Other columns are the user's own, but a misspelt one would be left out unnoticed.
void checkColumns(const std::vector<std::string>& columns, std::size_t line) {
    std::vector<std::string_view> known{speedColumn, depthColumn, outcomeColumn, nameColumn, frequencyColumn};
    for (const SetupTable& table : setupTables()) {
        std::ranges::transform(table.keys, std::back_inserter(known), &SetupKey::name);
    }
    for (const std::string& column : columns) {
        const bool isKnown = std::ranges::count(known, column) > 0;
        if (isKnown && std::ranges::count(columns, column) > 1) {
            throw Refusal{line, fmt::format("there are two columns for {}; remove or rename one", column)};
        }
        for (const std::string_view name : known) {
            if (!isKnown && isNearMiss(column, name) && std::ranges::count(columns, name) == 0) {
                throw Refusal{line,
                              fmt::format("the column {} is not known; did you mean {}? If not, rename it",
                                          column, name)};
            }
        }
    }
    for (const std::string_view needed : {speedColumn, depthColumn, outcomeColumn}) {
        if (std::ranges::count(columns, needed) == 0) {
            throw Refusal{
                line,
                fmt::format("there is no column {}; test cuts need rpm, depth_mm and observed", needed)};
        }
    }
}

/// The header is the line that names the most of the needed columns; a title may stand above it.
Table findTable(std::vector<SampleLine>& lines) {
    Table table;
    std::size_t headerLine = 1;
    std::ptrdiff_t most = 0;
    for (std::size_t index = 0; index < lines.size() && most < 3; ++index) {
        for (const char separator : {',', ';', '\t', '|', ' '}) {
            lines[index].split(separator);
            std::vector<std::string> names;
            std::ranges::transform(lines[index].cells, std::back_inserter(names), columnName);
            const auto needed =
                std::ranges::count_if(std::array{speedColumn, depthColumn, outcomeColumn},
                                      [&](auto name) { return std::ranges::count(names, name) > 0; });
            if (needed > most) {
                most = needed;
                headerLine = lines[index].number;
                table = {names, std::span(lines).subspan(index + 1), separator, usualDecimalMark(separator)};
            }
        }
    }
    checkColumns(table.columns, headerLine);

    std::ptrdiff_t pointsOverCommas = 0;
    for (SampleLine& row : table.rows) {
        row.split(table.separator);
        for (const std::string& cell : row.cells) {
            pointsOverCommas += (numberIn(cell, '.') ? 1 : 0) - (numberIn(cell, ',') ? 1 : 0);
        }
    }
    if (pointsOverCommas != 0) {
        table.decimalMark = pointsOverCommas > 0 ? '.' : ',';
    }
    return table;
}

class CutReader {
public:
    CutReader(const Table& table, const SampleLine& row) : table_(table), row_(row) {}

    [[nodiscard]] TestCut read() const {
        if (row_.width() > table_.columns.size()) {
            refuse("this row has more cells than there are columns; check its separators and decimal marks");
        }
        TestCut cut{.name = std::string(cell(nameColumn)),
                    .point = {positive(speedColumn), positive(depthColumn) * millimetre},
                    .observed = outcome()};
        for (std::size_t quote = 0; (quote = cut.name.find("\"\"", quote)) != std::string::npos; ++quote) {
            cut.name.erase(quote, 1);
        }
        if (given(frequencyColumn)) {
            cut.measuredHz = positive(frequencyColumn);
        }
        for (const std::string& column : table_.columns) {
            if (const SetupKey* key = settingNamed(column); key && given(column)) {
                cut.settings.emplace_back(column, key->choices.empty() ? number(column) : choice(*key));
            }
        }
        return cut;
    }

    /// A comment, unless it is a cut named like "#3".
    [[nodiscard]] bool isRemark() const {
        return row_.width() == 0 || (commentIn(row_.text) && kindOf(cell(speedColumn)) != CellKind::Number);
    }

private:
    [[noreturn]] void refuse(std::string cause) const { throw Refusal{row_.number, std::move(cause)}; }

    [[nodiscard]] std::string_view cell(std::string_view column) const {
        const auto index =
            static_cast<std::size_t>(std::ranges::find(table_.columns, column) - table_.columns.begin());
        return index < std::min(table_.columns.size(), row_.cells.size()) ? row_.cells[index]
                                                                          : std::string_view();
    }

    [[nodiscard]] bool given(std::string_view column) const {
        return !cell(column).empty() && kindOf(cell(column)) != CellKind::Missing;
    }

    [[nodiscard]] double number(std::string_view column) const {
        for (const char mark : {table_.decimalMark, table_.decimalMark == '.' ? ',' : '.'}) {
            if (const std::optional<double> value = numberIn(cell(column), mark)) {
                return *value;
            }
        }
        refuse(fmt::format("{} must be a number without a unit, not {}", column, shown(cell(column))));
    }

    [[nodiscard]] double positive(std::string_view column) const {
        const double value = number(column);
        if (value <= 0.0) {
            refuse(fmt::format("{} must be above 0, not {:g}", column, value));
        }
        return value;
    }

    [[nodiscard]] double choice(const SetupKey& key) const {
        const auto found = std::ranges::find(key.choices, lowerCase(cell(key.name)));
        if (found == key.choices.end()) {
            refuse(fmt::format("{} cannot be {}; {}", key.name, shown(cell(key.name)),
                               suggestion(cell(key.name), key.choices)));
        }
        return static_cast<double>(found - key.choices.begin());
    }

    [[nodiscard]] Outcome outcome() const {
        for (const auto& [word, meaning] : outcomeWords) {
            if (lowerCase(cell(outcomeColumn)) == word) {
                return meaning;
            }
        }
        refuse(fmt::format("observed must be stable, transitional or chatter, not {}",
                           shown(cell(outcomeColumn))));
    }

    const Table& table_;
    const SampleLine& row_;
};

} // namespace

std::vector<TestCut> loadTestCuts(const std::filesystem::path& fileOrExample) {
    try {
        std::vector<SampleLine> lines = linesOf(fileOrExample);
        const Table table = findTable(lines);
        std::vector<TestCut> cuts;
        for (const SampleLine& row : table.rows) {
            if (const CutReader reader(table, row); !reader.isRemark()) {
                cuts.push_back(reader.read());
            }
        }
        if (cuts.empty()) {
            throw Refusal{lines.back().number,
                          "there is no cut below the names of the columns; add a row for each"};
        }
        return cuts;
    } catch (const Refusal& refusal) {
        throw Error(fmt::format("{}, line {}: {}", fileOrExample.string(), refusal.line, refusal.cause));
    }
}

} // namespace chatter
