// A sheet of a workbook as the text that its export would be: a line for each row, with tabs between cells.
#pragma once

#include "core/formats/workbook/workbook.h"
#include "core/formats/workbook/xml_part.h"

namespace chatter {

class SheetText {
public:
    /// With `readsPrefixes`, text such as "942.683m", which LabVIEW exports, is the number 0.942683.
    SheetText(std::shared_ptr<Workbook> book, std::size_t sheet, bool readsPrefixes);

    /// The next UTF-8 bytes: fewer than `count` only at the end. Throws Error on damage.
    std::string read(std::size_t count);
    [[nodiscard]] double progress() const { return xml_.progress(); }

private:
    void start(std::string_view name, const XmlAttributes& attributes);
    void end(std::string_view name, std::string_view text);
    void startCell(const XmlAttributes& attributes);
    [[nodiscard]] std::string cellText();

    std::shared_ptr<Workbook> book_;
    bool readsPrefixes_;
    std::string text_;
    std::size_t row_ = 0;    ///< from 1
    std::size_t column_ = 0; ///< of the current cell, from 1
    std::size_t tabs_ = 0;   ///< in the current line
    std::size_t width_ = 0;  ///< of the widest row so far
    std::string type_;
    CellStyle style_ = CellStyle::Number;
    std::string value_;
    bool hasFormula_ = false;
    XmlPart xml_;
};

} // namespace chatter
