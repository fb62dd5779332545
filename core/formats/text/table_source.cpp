#include "core/formats/text/table_source.h"

#include "core/base/error.h"
#include "core/formats/input_file.h"
#include "core/formats/workbook/workbook.h"

#include <fmt/core.h>

namespace chatter {

std::string TableSource::sheetName() const {
    return book ? book->sheets().at(sheet).name : "";
}

std::string TableSource::name() const {
    return book ? fmt::format("{}, sheet \"{}\"", path.string(), sheetName()) : path.string();
}

std::string TableSource::at(std::size_t line, std::string_view text) const {
    return fmt::format("{}, {} {}: {}", name(), book ? "row" : "line", line, text);
}

std::vector<TableSource> tableSourcesOf(const std::filesystem::path& path) {
    const std::string head = InputFile(path).read(4);
    if (!isWorkbook(path, head)) {
        refuseOtherSpreadsheets(path, head);
        return {{path}};
    }
    const auto book = std::make_shared<Workbook>(path);
    std::vector<TableSource> sources;
    while (sources.size() < book->sheets().size()) {
        sources.push_back({path, book, sources.size()});
    }
    return sources;
}

void refuseOtherSpreadsheets(const std::filesystem::path& path, std::string_view head) {
    if (head.starts_with("\xD0\xCF\x11\xE0")) {
        throw Error(path.string() +
                    ": this is an old (xls) or password-protected Office file, which cannot be "
                    "read; save it as xlsx without a password, or as CSV");
    }
    if (isZip(head)) {
        throw Error(path.string() + ": this ZIP archive is no xlsx workbook or npz file; unpack it, or save "
                                    "the spreadsheet as xlsx or CSV");
    }
}

} // namespace chatter
