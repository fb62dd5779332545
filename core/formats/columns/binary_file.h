// Bytes at any place in a file.
#pragma once

#include "core/base/binary_numbers.h"
#include "core/formats/input_file.h"

namespace chatter {

class BinaryFile {
public:
    explicit BinaryFile(const std::filesystem::path& path) : name_(path.string()), file_(path) {}

    [[nodiscard]] std::uint64_t size() const { return file_.size(); }
    /// Valid until the next call. Throws Error if the file does not reach so far.
    std::string_view bytes(std::uint64_t offset, std::size_t count);

    /// "FILE, byte N: TEXT", for a warning or an Error.
    [[nodiscard]] std::string at(std::uint64_t offset, std::string_view text) const;

private:
    std::string name_;
    InputFile file_;
    std::string held_;
    std::uint64_t heldFrom_ = 0;
};

} // namespace chatter
