#include "core/formats/columns/binary_file.h"

#include "core/base/error.h"

#include <fmt/core.h>

namespace chatter {
namespace {

/// Small fields come in runs, and interleaved channels ask for nearly the same bytes in turn.
constexpr std::size_t readAheadBytes = 4096;

} // namespace

std::string_view BinaryFile::bytes(std::uint64_t offset, std::size_t count) {
    const bool inFile = offset <= size() && count <= size() - offset;
    if (inFile && (offset < heldFrom_ || offset + count > heldFrom_ + held_.size())) {
        file_.seek(offset);
        held_ = file_.read(count + readAheadBytes);
        heldFrom_ = offset;
    }
    if (!inFile || offset + count > heldFrom_ + held_.size()) {
        throw Error(at(offset, "the file is cut short here"));
    }
    return std::string_view(held_).substr(offset - heldFrom_, count);
}

std::string BinaryFile::at(std::uint64_t offset, std::string_view text) const {
    return fmt::format("{}, byte {}: {}", name_, offset, text);
}

} // namespace chatter
