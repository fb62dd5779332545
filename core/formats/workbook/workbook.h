// An Excel workbook (xlsx), whose sheets are given to the readers of tables as text.
#pragma once

#include "core/formats/packed/zip_file.h"
#include "core/formats/workbook/shared_texts.h"

namespace chatter {

/// What a cell's format makes of its number.
enum class CellStyle { Number, Date, Clock };

bool isWorkbook(const std::filesystem::path& path, std::string_view head);

/// For one thread at a time.
class Workbook {
public:
    struct Sheet {
        std::string name;
        std::string part;
    };

    /// Throws Error on damage, and if it has no sheet of cells.
    explicit Workbook(const std::filesystem::path& path);

    /// Hidden ones last.
    [[nodiscard]] const std::vector<Sheet>& sheets() const { return sheets_; }
    [[nodiscard]] ZipMember open(const Sheet& sheet) const { return zip_.open(sheet.part); }
    [[nodiscard]] CellStyle style(std::size_t number) const;
    SharedTexts& texts() { return texts_; }

private:
    void readStyles(const std::string& part);
    void readTexts(const std::string& part);

    ZipFile zip_;
    std::vector<Sheet> sheets_;
    std::vector<CellStyle> styles_;
    SharedTexts texts_;
};

} // namespace chatter
