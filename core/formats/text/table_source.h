// Where a table's text comes from: a file, or one sheet of a workbook.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace chatter {

class Workbook;

struct TableSource {
    std::filesystem::path path;
    std::shared_ptr<Workbook> book; ///< null for a text file
    std::size_t sheet = 0;
    bool readsPrefixes = false; ///< see SheetText

    /// Empty for a text file.
    [[nodiscard]] std::string sheetName() const;
    /// The file, and the sheet.
    [[nodiscard]] std::string name() const;
    /// "FILE, line N: TEXT" or "FILE, sheet "S", row N: TEXT", for a warning or an Error.
    [[nodiscard]] std::string at(std::size_t line, std::string_view text) const;
};

/// Each sheet of a workbook, or else the file itself. Throws Error, also for a spreadsheet of another kind.
std::vector<TableSource> tableSourcesOf(const std::filesystem::path& path);

/// Throws Error, with what to do, if the file is an archive or a spreadsheet that has no reader.
void refuseOtherSpreadsheets(const std::filesystem::path& path, std::string_view head);

} // namespace chatter
