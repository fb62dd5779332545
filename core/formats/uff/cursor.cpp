#include "core/formats/uff/cursor.h"

#include "core/base/error.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

constexpr std::size_t cursorBytes = 32 * 1024; // 8 MB for the most channels
constexpr std::size_t longestLineBytes = 4096; // the format allows 80 letters

} // namespace

UffCursor::UffCursor(InputFile& file, std::string_view name) : file_(&file), name_(name) {
    // No further, as binary values may have a zero in every second byte.
    constexpr std::size_t clueBytes = 32;
    const Encoding encoding = detectEncoding(ahead(clueBytes).substr(0, clueBytes));
    offset_ = encoding.markBytes;
    wideName_ = encoding.wideName;
    if (wideName_ != nullptr) {
        const std::string_view wide = wideName_;
        letterBytes_ = wide.starts_with("UTF-16") ? 2 : 4;
        lowByte_ = wide.ends_with("BE") ? letterBytes_ - 1 : 0;
    }
}

std::string_view UffCursor::ahead(std::size_t count) {
    const std::uint64_t wanted = std::min<std::uint64_t>(count, bytesLeft());
    if (offset_ + wanted > bufferOffset_ + buffer_.size()) {
        file_->seek(offset_);
        buffer_ = file_->read(std::max(count, cursorBytes));
        bufferOffset_ = offset_;
    }
    return std::string_view(buffer_).substr(std::min<std::uint64_t>(offset_ - bufferOffset_, buffer_.size()));
}

/// Zero past the end, and for a wide letter beyond the first 256.
char UffCursor::letterAt(std::string_view text, std::size_t place) const {
    if (place + letterBytes_ > text.size()) {
        return '\0';
    }
    for (std::size_t byte = 0; byte < letterBytes_; ++byte) {
        if (byte != lowByte_ && text[place + byte] != '\0') {
            return '\0';
        }
    }
    return text[place + lowByte_];
}

std::optional<std::string_view> UffCursor::line() {
    const std::string_view text = ahead(2 * longestLineBytes).substr(0, 2 * longestLineBytes);
    if (text.empty()) {
        return std::nullopt;
    }
    lineOffset_ = offset_;
    lineNumber_ = lineNumber_ ? std::optional(*lineNumber_ + 1) : std::nullopt;
    std::size_t end = 0;
    while (end < text.size() && letterAt(text, end) != '\n' && letterAt(text, end) != '\r') {
        end += letterBytes_;
    }
    lineWasEnded_ = end < text.size();
    std::string_view found = text.substr(0, end);
    if (end > longestLineBytes && found.find_first_not_of('\0', longestLineBytes) != std::string_view::npos) {
        fail("the line is far longer than the 80 letters of a universal file");
    }
    // The ends are LF, CR, CR LF, and CR CR LF where that was converted once more.
    std::size_t last = end;
    while (letterAt(text, last) == '\r' && last < end + 2 * letterBytes_) {
        last += letterBytes_;
    }
    offset_ += std::min((letterAt(text, last) == '\n' ? last : end) + letterBytes_, text.size());
    if (wideName_ != nullptr) {
        decoded_ = Decoder(wideName_).decode(found);
        found = decoded_;
    }
    return found;
}

std::string_view UffCursor::bytes(std::size_t count) {
    const std::string_view taken = ahead(count).substr(0, count);
    skip(taken.size());
    return taken;
}

void UffCursor::skip(std::uint64_t count) {
    offset_ += std::min(count, bytesLeft());
    lineOffset_ = offset_;
    lineNumber_.reset();
}

UffCursor UffCursor::parked() const {
    UffCursor copy;
    copy.file_ = file_;
    copy.name_ = name_;
    copy.wideName_ = wideName_;
    copy.offset_ = copy.bufferOffset_ = offset_;
    copy.lineOffset_ = lineOffset_;
    copy.lineNumber_ = lineNumber_;
    copy.letterBytes_ = letterBytes_;
    copy.lowByte_ = lowByte_;
    return copy;
}

std::uint64_t UffCursor::bytesLeft() const {
    return file_->size() - std::min<std::uint64_t>(offset_, file_->size());
}

std::string UffCursor::at(std::string_view text) const {
    return lineNumber_ ? fmt::format("{}, line {}: {}", name_, *lineNumber_, text)
                       : fmt::format("{}, byte {}: {}", name_, lineOffset_, text);
}

void UffCursor::fail(std::string_view cause) const {
    throw Error(at(fmt::format("{}; copy or export the file again", cause)));
}

} // namespace chatter
