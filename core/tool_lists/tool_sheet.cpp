// A tool list in a spreadsheet, with whichever headings its shop uses.
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/formats/csv_cell.h"
#include "core/formats/text/named_table.h"
#include "core/tool_lists/list_formats.h"
#include "core/tool_lists/shop_number.h"
#include "core/tool_lists/tool_columns.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace chatter {
namespace {

/// Room for a title above the headings.
constexpr std::size_t mostTitleLines = 50;

struct CellValue {
    double number = 0.0;
    std::string suffix; ///< in lower case
    bool fraction = false;
};

/// A number with any sign for "tool", "diameter" or "radius" before it, and whatever follows it. A comma is a
/// decimal mark, as no size of a tool has thousands.
std::optional<CellValue> cellValue(std::string_view cell) {
    constexpr std::size_t longestCell = 64;
    std::string text = lowerCase(cell.substr(0, longestCell));
    std::ranges::replace(text, ',', '.');
    for (const std::string_view sign : {"'", "t", "#", "r", "d", "ø", "Ø", "⌀"}) {
        text.erase(0, text.starts_with(sign) ? sign.size() : 0);
    }
    for (std::size_t size = text.size(); size > 0; --size) {
        if (const std::optional<double> number = parseShopNumber(std::string_view(text).substr(0, size))) {
            return CellValue{*number, std::string(trimmed(std::string_view(text).substr(size))),
                             !parseNumber(text.substr(0, size))};
        }
    }
    return std::nullopt;
}

bool isBareNumber(std::string_view cell) {
    const std::optional<CellValue> value = cellValue(cell);
    return value && value->suffix.empty() && !value->fraction;
}

struct HeaderPlace {
    std::size_t index = 0;
    char separator = ',';
};

/// The line that names the most columns.
std::optional<HeaderPlace> findToolHeader(TableLines& text) {
    std::optional<HeaderPlace> found;
    std::size_t most = 0;
    for (std::size_t index = 0; index < std::min(text.lines.size(), mostTitleLines); ++index) {
        SampleLine& line = text.lines[index];
        const bool delimited = line.text.find_first_of(",;\t|") != std::string::npos;
        for (const char separator : std::string_view(text.source.book ? "\t" : delimited ? ",;\t|" : ", ")) {
            line.split(separator);
            std::set<const ToolColumn*> named{nullptr};
            for (const std::string& cell : line.cells) {
                named.insert(toolHeading(cell).column);
            }
            if (named.size() - 1 > most) {
                most = named.size() - 1;
                found = {index, separator};
            }
        }
    }
    return found;
}

/// "Tool" heads numbers in one shop and names in another.
bool holdsNames(std::span<SampleLine> rows, char separator, std::size_t place) {
    std::ptrdiff_t namesOverNumbers = 0;
    for (SampleLine& row : rows.first(std::min(rows.size(), mostTitleLines))) {
        row.split(separator);
        if (row.width() > 1 && row.kind(place) != CellKind::Empty && row.kind(place) != CellKind::Missing) {
            namesOverNumbers += isBareNumber(row.cells[place]) ? -1 : 1;
        }
    }
    return namesOverNumbers > 0;
}

class ToolSheet {
public:
    ToolSheet(TableLines& text, ToolListBuilder& list)
        : list_(list), rowWord_(text.source.book ? "row" : "line") {
        const std::optional<HeaderPlace> header = findToolHeader(text);
        if (header) {
            text.lines.erase(text.lines.begin(),
                             text.lines.begin() + static_cast<std::ptrdiff_t>(header->index));
            nameColumns(text, header->separator);
        }
        if (!columns_.contains("diameter")) {
            throw Error(
                text.source.at(text.lines.empty() ? 1 : text.lines.front().number,
                               "there is no column Diameter. A tool list is a table with that column, "
                               "LinuxCNC's tool table, or a library of Fusion"));
        }
    }

    void read(const TableRow& row) {
        ListedTool tool{.place = fmt::format("{} {}", rowWord_, row.line())};
        tool.entry.name = tidyToolName(withoutFormulaGuard(row.text("name")));
        if (takeUnits(row) || repeatsHeadings(row)) {
            return;
        }
        if (!describesTool(row)) {
            list_.note(tool, "passed over, as it describes no tool");
            return;
        }
        tool.number = count(row, "number", {""});
        const ToolSort sort = sortOf(row, tool);
        if (!sort.kind) {
            list_.leaveOut(tool, sort.noun);
            return;
        }
        tool.entry.kind = *sort.kind;
        tool.ball = sort.ball;
        if (sort.kind == ToolKind::TurningTool && (row.given("diameter") || row.given("stickout"))) {
            list_.noteOnce(
                "The diameter and stick-out of a turning tool are taken as those of the bar in the chuck.");
        }
        readLengths(row, tool);
        readFlutes(row, tool);
        readHelix(row, tool);
        readMaterial(row, sort, tool);
        readHolder(row, tool);
        list_.add(std::move(tool));
    }

private:
    struct Column {
        ToolHeading heading;
        std::string text;
        std::size_t place = 0;
    };

    /// Rewrites the first line with the columns' own names, which are those that a TableRow then takes.
    void nameColumns(TableLines& text, char separator) {
        SampleLine& header = text.lines.front();
        header.split(separator);
        for (std::size_t place = 0; place < header.cells.size(); ++place) {
            const std::string& cell = header.cells[place];
            Column column{toolHeading(cell), cell, place};
            if (trimmed(lowerCase(cell)) == "tool" &&
                holdsNames(std::span(text.lines).subspan(1), separator, place)) {
                column.heading = toolHeading("tool name");
            }
            if (column.heading.column) {
                Column& known = columns_.try_emplace(column.heading.column->name, column).first->second;
                known = column.heading.rank < known.heading.rank ? column : known;
            }
        }
        std::vector<std::string_view> names(header.cells.size(), "other");
        for (const auto& [name, column] : columns_) {
            names[column.place] = name;
        }
        noteUnusedColumns(header, names);
        header.text = fmt::format("{}", fmt::join(names, std::string(1, separator)));
    }

    void noteUnusedColumns(const SampleLine& header, std::span<const std::string_view> names) {
        constexpr std::size_t mostNamed = 12;
        std::vector<std::string> unused;
        for (std::size_t place = 0; place < names.size(); ++place) {
            if (names[place] == "other" && !header.cells[place].empty()) {
                unused.push_back(shown(header.cells[place]));
            }
        }
        if (unused.size() > mostNamed) {
            unused[mostNamed] = fmt::format("and {} more", unused.size() - mostNamed);
            unused.resize(mostNamed + 1);
        }
        if (!unused.empty()) {
            list_.noteOnce(fmt::format("These columns of {} {} were passed over: {}.", rowWord_,
                                       header.number, fmt::join(unused, ", ")));
        }
    }

    /// From a row of them below the headings.
    bool takeUnits(const TableRow& row) {
        const auto unitIn = [&](std::string_view name) {
            const std::string cell = row.text(name);
            return cell == "\"" ? inch : lengthUnitNamed(split(plainWords(cell), ' ').front());
        };
        if (!unitIn("diameter") || cellValue(row.text("diameter"))) {
            return false;
        }
        for (auto& [name, column] : columns_) {
            column.heading.unit = unitIn(name) ? unitIn(name) : column.heading.unit;
        }
        return true;
    }

    /// As a list that was printed or pasted together does.
    [[nodiscard]] bool repeatsHeadings(const TableRow& row) const {
        return row.text("diameter") == columns_.at("diameter").text;
    }

    /// Not so the title of a section, a total, or an empty pocket.
    [[nodiscard]] bool describesTool(const TableRow& row) const {
        const bool numbered = isBareNumber(row.text("number"));
        const bool sized = std::ranges::any_of(columns_, [&](const auto& column) {
            return column.second.heading.column->length && row.given(column.first);
        });
        const bool total = !numbered && (plainWords(row.text("number")) == "total" ||
                                         (plainWords(row.text("name")) == "total" && !row.given("type")));
        return !total && (sized || row.given("type") || (numbered && row.given("name")));
    }

    [[noreturn]] void refuseCell(const TableRow& row, std::string_view name, std::string_view wanted) const {
        const std::string cell = row.text(name);
        const bool likeDate = std::ranges::count(cell, '/') > 1 || cell.find('-', 1) != std::string::npos;
        row.refuse(fmt::format(
            "{} must be {}, not {}{}", shown(columns_.at(name).text), wanted, shown(cell),
            likeDate ? ". If the spreadsheet made a date of a fraction, type it as a decimal" : ""));
    }

    [[nodiscard]] std::optional<double> count(const TableRow& row, std::string_view name,
                                              std::initializer_list<std::string_view> suffixes) const {
        if (!row.given(name)) {
            return std::nullopt;
        }
        const std::string cell = row.text(name);
        const std::optional<CellValue> value = cellValue(cell);
        if (!value || std::ranges::count(suffixes, plainWords(value->suffix)) == 0 || value->fraction) {
            refuseCell(row, name, "a whole number");
        }
        return value->number;
    }

    ToolSort sortOf(const TableRow& row, const ListedTool& tool) {
        const std::optional<ToolSort> typed = toolSortIn(row.text("type"));
        const std::optional<ToolSort> named = toolSortIn(tool.entry.name);
        if (!typed && !named && row.given("type")) {
            list_.note(tool, fmt::format("the type {} is not known, and was taken as an end mill",
                                         shown(row.text("type"))));
        }
        return typed.value_or(named.value_or(ToolSort{ToolKind::EndMill}));
    }

    [[nodiscard]] std::optional<double> unitOfRow(const TableRow& row) const {
        const std::optional<double> unit = lengthUnitNamed(row.text("unit"));
        if (!unit && row.given("unit")) {
            refuseCell(row, "unit", "mm or inch");
        }
        return unit;
    }

    void readLengths(const TableRow& row, ListedTool& tool) {
        const std::optional<double> ofRow = unitOfRow(row);
        // The diameter comes first, as the width may be a share of it.
        for (const ToolColumn& column : toolColumns()) {
            if (column.length && row.given(column.name)) {
                tool.entry.*column.length = length(row, column, ofRow, tool);
            }
        }
    }

    std::optional<double> length(const TableRow& row, const ToolColumn& column, std::optional<double> ofRow,
                                 ListedTool& tool) {
        const std::string cell = row.text(column.name);
        if (const std::string word = plainWords(cell);
            column.length == &ToolEntry::cornerRadius &&
            (word == "ball" || word == "sharp" || word == "square")) {
            tool.ball = word == "ball";
            return 0.0;
        }
        const std::optional<CellValue> value = cellValue(cell);
        if (value && value->suffix == "%" && column.length == &ToolEntry::width && tool.entry.diameter) {
            return value->number * percent * *tool.entry.diameter;
        }
        std::optional<double> unit = value ? lengthUnitNamed(value->suffix) : std::nullopt;
        if (!value || (!unit && !value->suffix.empty())) {
            refuseCell(row, column.name, "a length, such as 12, 12 mm, 0.5 in or 1/2\"");
        }
        unit = unit ? unit : columns_.at(column.name).heading.unit;
        unit = unit ? unit : ofRow;
        // No metric size is written as a fraction, whatever its column says.
        if (value->fraction && value->suffix.empty()) {
            if (unit && *unit != inch) {
                list_.note(tool, fmt::format("the fraction {} was taken as inches", shown(cell)));
            }
            unit = inch;
        }
        return list_.length(value->number, unit);
    }

    void readFlutes(const TableRow& row, ListedTool& tool) {
        if (tool.entry.kind != ToolKind::EndMill) {
            return;
        }
        tool.teeth = count(row, "flutes", {"", "f", "fl", "flute", "flutes", "teeth", "inserts"});
        if (const std::optional<int> named = flutesIn(tool.entry.name);
            named && !columns_.contains("flutes")) {
            tool.teeth = named;
            list_.note(tool, fmt::format("the number of flutes, {}, was taken from the name", *named));
        }
    }

    void readHelix(const TableRow& row, ListedTool& tool) {
        if (!row.given("helix")) {
            return;
        }
        const std::string cell = row.text("helix");
        const std::optional<CellValue> value = cellValue(cell);
        const std::string unit = value ? value->suffix : "?";
        // Such as 35/38, or "variable".
        if (cell.find('/') != std::string::npos ||
            !(unit.empty() || unit == "°" || unit == "º" || unit == "rad" || unit.starts_with("deg"))) {
            list_.note(tool, fmt::format("the helix {} is not one angle, and was left empty", shown(cell)));
            return;
        }
        tool.entry.helix = value.value().number * (unit == "rad" ? 1.0 : degree);
    }

    void readMaterial(const TableRow& row, const ToolSort& sort, ListedTool& tool) {
        if (!row.given("material")) {
            return;
        }
        const std::string cell = row.text("material");
        const std::optional<ToolMaterial> material = toolMaterialIn(cell);
        // Under a bare "Material" stands as often that of the work, or of the inserts.
        const bool ofEdges = material == ToolMaterial::Carbide || material == ToolMaterial::Hss;
        const bool ofBody = plainWords(columns_.at("material").text).starts_with("material")
                                ? sort.kind == ToolKind::BoringBar ||
                                      (sort.kind == ToolKind::TurningTool || sort.inserts) != ofEdges
                                : !(sort.inserts && ofEdges);
        if (material && ofBody) {
            tool.entry.material = material;
        } else {
            list_.note(tool,
                       fmt::format("the material {} was left empty, as it {}", shown(cell),
                                   material ? "may be that of the work or the inserts" : "is not known"));
        }
    }

    void readHolder(const TableRow& row, ListedTool& tool) {
        const std::optional<ToolHolder> holder = toolHolderIn(row.text("holder"));
        if (holder && (holder != ToolHolder::Chuck || tool.entry.kind == ToolKind::TurningTool)) {
            tool.entry.holder = holder;
        } else if (row.given("holder")) {
            list_.note(tool, fmt::format("the holder {} is of no known kind, and was left empty",
                                         shown(row.text("holder"))));
        }
    }

    ToolListBuilder& list_;
    std::string_view rowWord_;
    std::map<std::string_view, Column> columns_;
};

/// By which the sheet of a workbook is chosen.
std::vector<std::string> diameterHeadings() {
    std::vector<std::string> names;
    for (const std::string_view heading : split(toolHeading("diameter").column->headings, ',')) {
        for (const std::string_view unit :
             {"", "_mm", "_in", "_inch", "_inches", "_in_mm", "_tool_diameter"}) {
            std::ranges::replace(names.emplace_back(std::string(heading).append(unit)), ' ', '_');
        }
    }
    return names;
}

} // namespace

void readToolSheet(const std::filesystem::path& path, ToolListBuilder& list) {
    TableForm form;
    form.contents = "tools";
    form.needed = {"diameter"};
    form.holdsItem = [](const TableRow& row) { return cellValue(row.text("diameter")).has_value(); };
    form.mayBeEmpty = true;
    form.mostLines = 2 * maxListedTools;
    const std::vector<std::string> headings = diameterHeadings();
    for (const std::string& heading : headings) {
        form.otherNames.emplace_back(heading, "diameter");
    }
    TableLines text = tableLines(path, form);
    ToolSheet sheet(text, list);
    readTableRows(std::move(text), form, [&](const TableRow& row) { sheet.read(row); });
}

} // namespace chatter
