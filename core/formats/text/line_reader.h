// The lines of a text file, whatever its encoding and line ends, in constant memory.
#pragma once

#include "core/base/encoding.h"
#include "core/formats/input_file.h"

#include <optional>

namespace chatter {

class LineReader {
public:
    explicit LineReader(const std::filesystem::path& path);

    /// The next line without its end, valid until the next call. A quoted cell may hold line breaks.
    /// UTF-16 and UTF-32 arrive as UTF-8; any other encoding arrives as it is.
    std::optional<std::string_view> next();
    void rewind();

    /// Of the last line given, from 1.
    [[nodiscard]] std::size_t lineNumber() const { return lineNumber_; }
    [[nodiscard]] double progress() const { return file_.progress(); }
    /// Whether only blank lines are left.
    [[nodiscard]] bool atEnd() const {
        return ended_ && buffer_.find_first_not_of(" \t\r\n", position_) == std::string::npos;
    }

    /// "FILE, line N: TEXT", for a warning or an Error.
    [[nodiscard]] std::string at(std::size_t line, std::string_view text) const;

private:
    void refill();

    std::string name_;
    InputFile file_;
    std::optional<Decoder> decoder_;
    std::string buffer_;
    std::size_t position_ = 0;
    std::size_t lineNumber_ = 0;
    std::size_t innerBreaks_ = 0; ///< in the last line given
    bool ended_ = false;
};

} // namespace chatter
