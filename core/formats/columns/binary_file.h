// Bytes at any place in a file, and the numbers they spell.
#pragma once

#include "core/formats/input_file.h"

#include <span>

namespace chatter {

enum class NumberType { Int8, Int16, Int32, Int64, UInt8, UInt16, UInt32, UInt64, Float, Double };

std::size_t sizeOf(NumberType type);
/// Of up to eight bytes.
std::uint64_t unsignedIn(std::string_view bytes, bool bigEndian);
/// Fills `values` from numbers that start `stride` bytes apart.
void decodeNumbers(std::string_view bytes, NumberType type, bool bigEndian, std::size_t stride,
                   std::span<double> values);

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
