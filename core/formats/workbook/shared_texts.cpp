#include "core/formats/workbook/shared_texts.h"

namespace chatter {
namespace {

/// A slot holds a length and the text, or `longMark` and a place among the long texts.
constexpr std::size_t slotBytes = 32;
constexpr char longMark = slotBytes;
constexpr std::size_t slotsInMemory = 1U << 15U;
constexpr std::size_t mostTexts = 20'000'000;
constexpr std::size_t mostLongBytes = 64U << 20U;

} // namespace

void SharedTexts::Closer::operator()(std::FILE* file) const {
    (void)std::fclose(file);
}

bool SharedTexts::add(std::string_view text) {
    std::string slot;
    if (text.size() < slotBytes) {
        slot = static_cast<char>(text.size()) + std::string(text);
    } else {
        slot = longMark + std::to_string(longTexts_.size());
        longTexts_.emplace_back(text);
        longBytes_ += text.size() + sizeof(std::string);
    }
    slot.resize(slotBytes);
    if (++count_ > mostTexts || longBytes_ > mostLongBytes) {
        return false;
    }
    if (count_ <= slotsInMemory) {
        firstSlots_ += slot;
        return true;
    }
    if (!laterSlots_) {
        laterSlots_.reset(std::tmpfile());
    }
    return laterSlots_ && std::fwrite(slot.data(), slotBytes, 1, laterSlots_.get()) == 1;
}

std::optional<std::string> SharedTexts::at(std::size_t number) {
    if (number >= count_) {
        return std::nullopt;
    }
    std::string slot(slotBytes, '\0');
    if (number < slotsInMemory) {
        firstSlots_.copy(slot.data(), slotBytes, number * slotBytes);
    } else {
        const auto offset = static_cast<long>((number - slotsInMemory) * slotBytes);
        const bool inPlace = nextInFile_ == number || std::fseek(laterSlots_.get(), offset, SEEK_SET) == 0;
        nextInFile_.reset();
        if (!inPlace || std::fread(slot.data(), slotBytes, 1, laterSlots_.get()) != 1) {
            return std::nullopt;
        }
        nextInFile_ = number + 1;
    }
    return slot.front() == longMark ? longTexts_.at(std::stoul(slot.substr(1)))
                                    : slot.substr(1, static_cast<std::size_t>(slot.front()));
}

} // namespace chatter
