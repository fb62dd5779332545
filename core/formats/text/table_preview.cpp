#include "core/formats/text/table_preview.h"

#include "core/base/text.h"
#include "core/formats/lvm/lvm_reader.h"
#include "core/formats/packed/zip_file.h"
#include "core/formats/text/layout.h"
#include "core/formats/text/text_reader.h"
#include "core/formats/uff/uff_file.h"

#include <algorithm>

namespace chatter {
namespace {

constexpr std::size_t previewRows = 50;

ColumnUse useOf(ColumnRole role, const Heading& heading) {
    const std::string name = lowerCase(heading.name);
    const bool isSpeed = heading.unit.empty()
                             ? name.find("rpm") != std::string::npos || name.starts_with("drehzahl")
                             : hertzPer(heading.unit) == hertzPer("rpm");
    if (role == ColumnRole::Signal) {
        return isSpeed ? ColumnUse::Speed : ColumnUse::Sensor;
    }
    return role == ColumnRole::Time ? ColumnUse::Time : ColumnUse::LeftOut;
}

std::vector<Column> guessedColumns(const HeadedTable& table, const LineReader& lines) {
    try {
        std::vector<std::string> toldOnOpening;
        return findLayouts(table, {}, lines, toldOnOpening).front().columns;
    } catch (const Error&) {
        return std::vector<Column>(table.width(), {.role = ColumnRole::Signal});
    }
}

HeadedTable headedTableOf(LineReader& lines) {
    std::vector<std::string> toldOnOpening;
    try {
        return readHeadedTable(lines, false, toldOnOpening);
    } catch (const Error&) {
        // The user sees whether the commas do separate.
        lines.rewind();
        return readHeadedTable(lines, true, toldOnOpening);
    }
}

TablePreview previewOf(TableSource source) {
    source.readsPrefixes = true;
    LineReader lines(source);
    const HeadedTable table = headedTableOf(lines);
    const std::vector<Column> columns = guessedColumns(table, lines);
    TablePreview preview{source.sheetName(), headingKeyOf(table, source)};
    for (std::size_t column = 0; column < columns.size(); ++column) {
        const Heading& heading = table.headings[column];
        ColumnUse use = useOf(columns[column].role, heading);
        if (use == ColumnUse::Speed && std::ranges::count(preview.guess, use, &PlannedColumn::use) > 0) {
            use = ColumnUse::LeftOut;
        }
        preview.names.push_back(heading.name);
        preview.guess.push_back({use, heading.unit});
    }
    for (const SampleLine& row :
         std::span(table.sample.rows).first(std::min(table.sample.rows.size(), previewRows))) {
        std::ranges::transform(row.cells, std::back_inserter(preview.rows.emplace_back()), toUtf8);
    }
    return preview;
}

} // namespace

bool mayBeTable(const std::filesystem::path& path) {
    constexpr std::size_t headBytes = 4096;
    try {
        const std::string head = InputFile(path).read(headBytes);
        return isZip(head) ? lowerCase(path.extension().string()) != ".npz"
                           : isText(path, head) && !isLvm(path, head) && !isUff(path, head);
    } catch (const Error&) {
        return false;
    }
}

std::vector<TablePreview> previewTables(const std::filesystem::path& path) {
    if (!mayBeTable(path)) {
        InputFile(path).rewind(); // which tells why, if it cannot be opened
        throw Error(path.string() + ": only the columns of delimited text and workbooks can be described");
    }
    std::vector<TablePreview> previews;
    std::optional<Error> failure;
    for (const TableSource& source : tableSourcesOf(path)) {
        try {
            previews.push_back(previewOf(source));
        } catch (const Error& fault) {
            failure = failure.value_or(fault);
        }
    }
    if (previews.empty() && failure) {
        throw Error(*failure);
    }
    return previews;
}

} // namespace chatter
