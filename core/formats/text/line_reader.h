// The lines of a text file or a sheet, whatever its encoding and line ends, in constant memory.
#pragma once

#include "core/base/encoding.h"
#include "core/formats/input_file.h"
#include "core/formats/text/table_source.h"

#include <optional>

namespace chatter {

class SheetText;

class LineReader {
public:
    explicit LineReader(TableSource source);

    /// The next line without its end, valid until the next call. A quoted cell may hold line breaks.
    /// UTF-16 and UTF-32 arrive as UTF-8; any other encoding arrives as it is.
    std::optional<std::string_view> next();
    void rewind();

    /// Of the last line given, from 1.
    [[nodiscard]] std::size_t lineNumber() const { return lineNumber_; }
    [[nodiscard]] double progress() const;
    /// Then tabs are the separator, and no row is cut short.
    [[nodiscard]] bool isSheet() const { return sheet_ != nullptr; }
    /// Whether only blank lines are left.
    [[nodiscard]] bool atEnd() const {
        return ended_ && buffer_.find_first_not_of(" \t\r\n", position_) == std::string::npos;
    }

    /// The text with its place, for a warning or an Error.
    [[nodiscard]] std::string at(std::size_t line, std::string_view text) const {
        return source_.at(line, text);
    }

private:
    void refill();

    TableSource source_;
    InputFile file_;
    std::shared_ptr<SheetText> sheet_; ///< read in place of the file
    std::optional<Decoder> decoder_;
    std::string buffer_;
    std::size_t position_ = 0;
    std::size_t lineNumber_ = 0;
    std::size_t innerBreaks_ = 0; ///< in the last line given
    bool ended_ = false;
};

} // namespace chatter
