#include "core/formats/uff/values.h"

#include "core/base/text.h"
#include "core/formats/columns/binary_file.h"
#include "core/formats/text/cells.h"
#include "core/formats/uff/fields.h"
#include "core/formats/uff/records.h"

#include <fmt/core.h>

namespace chatter {
namespace {

constexpr std::string_view changedMeanwhile = "the file has changed while it was read";

} // namespace

UffTextNumbers::UffTextNumbers(const UffHeader& header) : widths_(uffFieldWidths(header)) {}

std::span<const double> UffTextNumbers::nextLine(UffCursor& cursor) {
    std::optional<std::string_view> line = cursor.line();
    while (line && withoutTrailingBlanks(*line).empty()) {
        line = cursor.line();
    }
    closed_ = line && isUffDelimiter(*line);
    if (!line || closed_) {
        return {};
    }
    if (!cursor.lineWasEnded()) {
        keepWholeFields(*line);
        return numbers_;
    }
    keepsToWidths_ = numbersByWidth(*line, widths_, numbers_);
    if (!keepsToWidths_ && !numbersInRecord(*line, widths_, numbers_)) {
        cursor.fail(fmt::format("the line that starts {} holds more than numbers", shown(trimmed(*line))));
    }
    // A number lost or split within a line would shift all that follow.
    perLine_ = perLine_ == 0 ? numbers_.size() : perLine_;
    if (lastWasShort_ || numbers_.size() > perLine_) {
        cursor.fail("this line and the one before differ in their count of numbers");
    }
    lastWasShort_ = numbers_.size() < perLine_;
    return numbers_;
}

/// The file ends in this line, and the start of a number would pass for another number.
void UffTextNumbers::keepWholeFields(std::string_view line) {
    numbersByWidth(line, widths_, numbers_);
    if (!keepsToWidths_) {
        numbers_.clear();
    }
}

UffValues::UffValues(const UffDataset& dataset)
    : dataset_(&dataset), cursor_(dataset.start), text_(dataset.header) {}

UffValue UffValues::next() {
    const UffHeader& header = dataset_->header;
    const std::size_t bytes = header.doublePrecision ? sizeof(double) : sizeof(float);
    const double x = header.even ? header.start + static_cast<double>(index_++) * header.step
                                 : nextNumber(dataset_->binary.value_or(UffBinaryLayout{}).xBytes);
    const double real = nextNumber(bytes);
    return {x, {real, header.complex ? nextNumber(bytes) : 0.0}};
}

double UffValues::nextNumber(std::size_t bytes) {
    if (const auto& binary = dataset_->binary) {
        const std::string_view stored = cursor_.bytes(bytes);
        if (stored.size() < bytes) {
            cursor_.fail(changedMeanwhile);
        }
        double number = 0.0;
        decodeNumbers(stored, bytes == sizeof(float) ? NumberType::Float : NumberType::Double,
                      binary->order == std::endian::big, bytes, {&number, 1});
        return number;
    }
    waiting_ = waiting_.empty() ? text_.nextLine(cursor_) : waiting_;
    if (waiting_.empty()) {
        cursor_.fail(changedMeanwhile);
    }
    const double number = waiting_.front();
    waiting_ = waiting_.subspan(1);
    return number;
}

} // namespace chatter
