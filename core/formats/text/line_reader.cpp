#include "core/formats/text/line_reader.h"

#include "core/base/error.h"
#include "core/formats/workbook/sheet_text.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

constexpr std::size_t maxLineBytes = 64 * 1024; // 256 bytes for each of the most channels
constexpr std::size_t chunkBytes = 4 * maxLineBytes;
constexpr std::size_t encodingClueBytes = 4096;

/// Where the line that starts `text` ends, given that its first break is at `end`.
std::size_t endPastQuotedBreaks(std::string_view text, std::size_t end) {
    constexpr std::string_view cellEdges = ",;\t |\r\n";
    constexpr std::size_t longestCell = 256; // beyond this, the quote was a stray one
    for (std::size_t open = text.substr(0, end).find('"'); open != std::string::npos;) {
        std::size_t close = open;
        if (open == 0 || cellEdges.find(text[open - 1]) != std::string::npos) {
            const std::string_view near = text.substr(0, std::max(end, open + longestCell));
            close = near.find('"', open + 1);
            while (close != std::string::npos && near.substr(close).starts_with("\"\"")) {
                close = near.find('"', close + 2);
            }
            if (close == std::string::npos ||
                (close + 1 < text.size() && cellEdges.find(text[close + 1]) == std::string::npos)) {
                break;
            }
            end = std::max(end, std::min(text.find('\n', close), text.size()));
        }
        open = text.substr(0, end).find('"', close + 1);
    }
    return end;
}

} // namespace

LineReader::LineReader(TableSource source) : source_(std::move(source)), file_(source_.path) {
    rewind();
}

void LineReader::rewind() {
    buffer_.clear();
    position_ = lineNumber_ = innerBreaks_ = 0;
    ended_ = false;
    if (source_.book) {
        sheet_ = std::make_shared<SheetText>(source_.book, source_.sheet, source_.readsPrefixes);
        return;
    }
    file_.rewind();
    const Encoding encoding = detectEncoding(file_.read(encodingClueBytes));
    file_.rewind();
    file_.read(encoding.markBytes);
    if (encoding.wideName != nullptr) {
        decoder_.emplace(encoding.wideName);
    }
}

void LineReader::refill() {
    buffer_.erase(0, position_);
    position_ = 0;
    const std::string bytes = sheet_ ? sheet_->read(chunkBytes) : file_.read(chunkBytes);
    ended_ = bytes.size() < chunkBytes;
    buffer_ += decoder_ ? decoder_->decode(bytes) : bytes;
    // A CR that no LF follows is a line end itself. What follows the last two bytes is not known yet.
    const std::size_t known = ended_ ? buffer_.size() : buffer_.size() - 2;
    for (std::size_t cr = buffer_.find('\r'); cr < known; cr = buffer_.find('\r', cr + 1)) {
        if (buffer_[cr + 1] != '\n' && buffer_.compare(cr + 1, 2, "\r\n") != 0) {
            buffer_[cr] = '\n';
        }
    }
}

std::optional<std::string_view> LineReader::next() {
    while (!ended_ && buffer_.size() - position_ < 2 * maxLineBytes) {
        refill();
    }
    if (position_ >= buffer_.size()) {
        return std::nullopt;
    }
    lineNumber_ += 1 + innerBreaks_;
    const std::string_view rest = std::string_view(buffer_).substr(position_);
    const std::size_t firstBreak = std::min(rest.find('\n'), rest.size());
    if (firstBreak > maxLineBytes) {
        throw Error(
            at(lineNumber_, fmt::format("the line is longer than {} bytes; a recording has one row for "
                                        "each sample and one column for each channel",
                                        maxLineBytes)));
    }
    std::string_view line = rest.substr(0, endPastQuotedBreaks(rest, firstBreak));
    innerBreaks_ = static_cast<std::size_t>(std::ranges::count(line.substr(firstBreak), '\n'));
    position_ += line.size() + 1;
    // DOS programs end a file with Ctrl-Z, and loggers pad one with zeros.
    while (line.ends_with('\r') || line.ends_with('\x1A') || line.ends_with('\0')) {
        line.remove_suffix(1);
    }
    return line;
}

double LineReader::progress() const {
    return sheet_ ? sheet_->progress() : file_.progress();
}

} // namespace chatter
