#include "core/formats/uff/dataset_writer.h"

#include "core/formats/uff/records.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <iterator>

namespace chatter {
namespace {

constexpr std::string_view delimiterLine = "    -1\n";
constexpr std::size_t bytesAtOnce = 64 * 1024;

template <typename Real>
void appendBytes(std::string& bytes, Real number) {
    const auto stored = std::bit_cast<std::array<char, sizeof(Real)>>(number);
    bytes.append(stored.data(), stored.size());
}

std::string binaryOpening(const UffHeader& header) {
    constexpr int ieee = 2;
    const std::size_t yBytes = header.doublePrecision ? sizeof(double) : sizeof(float);
    // The format gives x single precision, whatever that of the values.
    const std::size_t valueBytes = (header.even ? 0 : sizeof(float)) + (header.complex ? 2 : 1) * yBytes;
    return fmt::format("b{:6}{:6}{:12}{:12}{:6}{:6}{:12}{:12}",
                       std::endian::native == std::endian::little ? 1 : 2, ieee, uffHeaderLines,
                       static_cast<std::uint64_t>(header.count) * valueBytes, 0, 0, 0, 0);
}

} // namespace

UffDatasetWriter::UffDatasetWriter(OutputFile& file, UffHeader header, UffEncoding encoding)
    : file_(file), header_(std::move(header)), encoding_(encoding) {
    constexpr std::int64_t largestCount = 9'999'999'999; // ten columns
    if (header_.count > largestCount) {
        file_.fail(fmt::format("UFF holds at most {} values a channel", largestCount));
    }
    file_.write(fmt::format("{}    58{}\n{}", delimiterLine,
                            encoding_ == UffEncoding::Binary ? binaryOpening(header_) : "",
                            uffHeaderText(header_)));
}

void UffDatasetWriter::add(const UffValue& value) {
    if (!header_.even) {
        addNumber(value.x, false);
    }
    addNumber(value.y.real(), header_.doublePrecision);
    if (header_.complex) {
        addNumber(value.y.imag(), header_.doublePrecision);
    }
    ++added_;
    if (waiting_.size() >= bytesAtOnce) {
        file_.write(waiting_);
        waiting_.clear();
    }
}

void UffDatasetWriter::addNumber(double number, bool doublePrecision) {
    if (encoding_ == UffEncoding::Binary) {
        doublePrecision ? appendBytes(waiting_, number) : appendBytes(waiting_, static_cast<float>(number));
        return;
    }
    const std::span<const std::size_t> widths = uffFieldWidths(header_);
    const std::size_t width = widths[fieldsInLine_];
    std::array<char, 32> digits{'N', 'a', 'N'};
    std::size_t length = 3;
    if (std::isfinite(number)) {
        char* const end = std::to_chars(digits.data(), digits.data() + digits.size(), number,
                                        std::chars_format::scientific, doublePrecision ? 12 : 5)
                              .ptr;
        std::replace(digits.data(), end, 'e', 'E');
        length = static_cast<std::size_t>(end - digits.data());
    }
    waiting_.append(width - std::min(width, length), ' ').append(digits.data(), length);
    if (++fieldsInLine_ == widths.size()) {
        waiting_ += '\n';
        fieldsInLine_ = 0;
    }
}

void UffDatasetWriter::finish() {
    if (added_ != header_.count) {
        file_.fail(fmt::format("a dataset of {} values was given {}", header_.count, added_));
    }
    file_.write(waiting_ + (fieldsInLine_ > 0 ? "\n" : ""));
    file_.write(delimiterLine);
}

} // namespace chatter
