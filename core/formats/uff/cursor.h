// A place in a universal file, from which lines or bytes are read. Any number of them may share the file.
#pragma once

#include "core/base/encoding.h"
#include "core/formats/input_file.h"

#include <optional>

namespace chatter {

/// Cheap to copy once it is parked.
class UffCursor {
public:
    /// At the start. The file must outlive this and its copies.
    UffCursor(InputFile& file, std::string_view name);

    /// The next line without its end, valid until the next call. UTF-16 and UTF-32 arrive as UTF-8.
    std::optional<std::string_view> line();
    /// The next bytes, valid until the next call: fewer than `count` only at the end.
    std::string_view bytes(std::size_t count);
    /// Lines are not counted from here on, since binary values may hold line ends.
    void skip(std::uint64_t count);

    /// The same place, with nothing read ahead.
    [[nodiscard]] UffCursor parked() const;

    /// Whether the last line had its line end, and so is surely whole.
    [[nodiscard]] bool lineWasEnded() const { return lineWasEnded_; }
    [[nodiscard]] std::uint64_t bytesLeft() const;

    /// "FILE, line N: TEXT" for the last line given, or with "byte N" after binary values.
    [[nodiscard]] std::string at(std::string_view text) const;
    /// Throws the Error for damage there.
    [[noreturn]] void fail(std::string_view cause) const;

private:
    UffCursor() = default;
    std::string_view ahead(std::size_t count);
    [[nodiscard]] char letterAt(std::string_view text, std::size_t place) const;

    InputFile* file_ = nullptr;
    std::string_view name_;
    const char* wideName_ = nullptr;
    std::uint64_t offset_ = 0;
    std::uint64_t lineOffset_ = 0;
    std::optional<std::size_t> lineNumber_ = 0;
    bool lineWasEnded_ = true;
    std::size_t letterBytes_ = 1;
    std::size_t lowByte_ = 0; ///< of a letter
    std::uint64_t bufferOffset_ = 0;
    std::string buffer_;
    std::string decoded_;
};

} // namespace chatter
